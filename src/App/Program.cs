using Workbench.Engine;

Console.WriteLine($"workbench {Product.Version}");
