var chip = new Serial.Chip();
return GiottoApp.Run(args, options =>
{
    options.Duration = TimeSpan.FromSeconds(1);
    options.Use(chip).Device = chip;
});
