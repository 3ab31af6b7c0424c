using System.Runtime.Loader;

namespace SpdBench.Dashboard.Hosting;

/// <summary>Serves the font Inter, from the package Avalonia.Fonts.Inter. None of that package's code is run.</summary>
internal static class InterFont
{
    private const int IndexVersion = 2;

    private static readonly Lazy<Dictionary<string, byte[]>> Files = new(Read);

    public static RouteHandlerBuilder MapFonts(this WebApplication app) =>
        app.MapGet("/fonts/{name}", (string name, HttpResponse response) =>
        {
            if (!Files.Value.TryGetValue(name, out var font))
            {
                return Results.NotFound();
            }

            response.Headers.CacheControl = "public, max-age=604800";
            return Results.Bytes(font, "font/ttf");
        }).ExcludeFromDescription();

    /// <summary>The package's one resource is an index of each file's path, offset and size, and then the files.</summary>
    private static Dictionary<string, byte[]> Read()
    {
        using var package = typeof(InterFont).Assembly.GetManifestResourceStream("Inter")!;
        var assembly = new AssemblyLoadContext(nameof(InterFont)).LoadFromStream(package);
        using var reader = new BinaryReader(assembly.GetManifestResourceStream("!AvaloniaResources")!);
        var filesStart = sizeof(int) + reader.ReadInt32();
        if (reader.ReadInt32() != IndexVersion)
        {
            throw new InvalidDataException("The font package has another layout than expected.");
        }

        var index = Enumerable.Range(0, reader.ReadInt32())
            .Select(_ => (Path: reader.ReadString(), Offset: reader.ReadInt32(), Size: reader.ReadInt32()))
            .Where(file => file.Path.EndsWith(".ttf", StringComparison.Ordinal))
            .ToList();
        return index.ToDictionary(file => Path.GetFileName(file.Path), file =>
        {
            reader.BaseStream.Position = filesStart + file.Offset;
            return reader.ReadBytes(file.Size);
        });
    }
}
