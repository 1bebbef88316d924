// After a pause, such as a laptop's sleep, go on at the normal pace. A flag such as '--pause catch-up' still wins.
return GiottoApp.Run(args, options => options.PausePolicy = PausePolicy.Shift);
