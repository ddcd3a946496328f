#!/usr/bin/env bash
# Packs a clone of the last commit, then uses both packages outside any checkout: the tool runs `morozov paper`, and a new
# project solves a problem with the library.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# A version of its own, so that no earlier package in NuGet's cache can stand in for this one.
version="0.0.0-check.$(date +%s)"
git clone -q "file://$repository" clone
dotnet pack clone/src/Morozov.Cli -o packages -p:Version="$version" -v q
dotnet pack clone/src/Morozov.Numerics -o packages -p:Version="$version" -v q --no-build
awk '/^```csharp/ { inside = 1; next } inside && /^```/ { exit } inside' clone/docs/library.md >example.txt
rm -rf clone

dotnet tool install morozov --version "$version" --add-source packages --tool-path tool >/dev/null
env -u MOROZOV_DATABASE -u MOROZOV_SERVER MOROZOV_HOME="$scratch/home" tool/morozov paper --out report
grep -q '<svg' report/*.html

mkdir user
cp example.txt user/Program.cs
cat >user/user.csproj <<PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <RestoreAdditionalProjectSources>$scratch/packages</RestoreAdditionalProjectSources>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="Morozov.Numerics" Version="$version" />
  </ItemGroup>
</Project>
PROJECT
dotnet run --project user | grep '[0-9]'
