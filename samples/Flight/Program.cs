return GiottoApp.Run(args, options => options.Duration = TimeSpan.FromSeconds(20));
