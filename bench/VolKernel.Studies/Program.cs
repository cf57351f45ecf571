using VolKernel.Studies;

Study[] studies =
[
    .. typeof(Study).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Study)) && !type.IsAbstract)
        .Select(type => (Study)Activator.CreateInstance(type)!)
        .OrderBy(study => study.Name, StringComparer.Ordinal),
];
Study[] chosen = args is ["all"] ? studies : [.. studies.Where(study => args.Contains(study.Name))];
if (chosen.Length == 0 || chosen.Length < args.Length)
{
    Console.Error.WriteLine("Usage: dotnet run -c Release --project bench/VolKernel.Studies -- (all | NAME...)");
    foreach (Study study in studies)
        Console.Error.WriteLine($"  {study.Name,-24}{study.Description}");
    return 1;
}

bool held = true;
foreach (Study study in chosen)
{
    Console.WriteLine($"\n## {study.Name}: {study.Description}\n");
    held &= study.Execute();
}

return held ? 0 : 1;
