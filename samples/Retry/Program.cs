return GiottoApp.Run(args, options => options.Duration = TimeSpan.FromMilliseconds(450));
