# From the root of the checkout:  docker build -f deploy/Dockerfile -t morozov .

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /checkout
COPY . .
RUN dotnet publish src/Morozov.Cli --configuration Release --use-current-runtime --no-self-contained --output /opt/morozov

FROM mcr.microsoft.com/dotnet/aspnet:10.0
# curl is for the health check.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/morozov /opt/morozov
COPY deploy/entrypoint.sh /opt/morozov/

# Give every container the same MOROZOV_TOKEN. Without it, each makes a token of its own, which is lost with the container.
ENV PATH="/opt/morozov:${PATH}" \
    ASPNETCORE_URLS=http://0.0.0.0:5080 \
    MOROZOV_SILO_PORT=11111 \
    MOROZOV_LOG_FORMAT=json

# The base image's user "app", by number so that Kubernetes can tell that it is not root.
USER 1654
WORKDIR /home/app
EXPOSE 5080 11111
HEALTHCHECK --interval=10s --start-period=2m CMD ["curl", "--fail", "--silent", "http://127.0.0.1:5080/readyz"]
ENTRYPOINT ["/bin/sh", "/opt/morozov/entrypoint.sh"]
CMD ["serve"]
