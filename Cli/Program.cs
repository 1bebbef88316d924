return Giotto.Cli.Tool.Run(args, Console.Out, Console.Error);
