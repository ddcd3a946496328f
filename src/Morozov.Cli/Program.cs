return await new System.CommandLine.RootCommand("Parameter studies of ill-posed data assimilation problems.").Parse(args).InvokeAsync();
