return GiottoApp.Run(args);
