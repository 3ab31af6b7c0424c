using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace SpdBench.EndToEnd.Tests;

/// <summary>Holds the docs and the code to each other.</summary>
public sealed partial class RepositoryTests : IDisposable
{
    private readonly Product _product = new();

    public void Dispose() => _product.Dispose();

    [Fact]
    public void Projects_depend_on_each_other_only_as_the_architecture_says()
    {
        var allowed = ProjectRow.Matches(File.ReadAllText(Repository.File("docs/architecture.md")))
            .ToDictionary(row => row.Groups[1].Value, row => row.Groups[2].Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
        IEnumerable<string> Below(string project) => allowed[project].SelectMany(used => Below(used).Append(used));

        var projects = Directory.GetFiles(Repository.File("src"), "*.csproj", SearchOption.AllDirectories).ToDictionary(Path.GetFileNameWithoutExtension, path => XDocument.Load(path));
        Assert.Equal(allowed.Keys.Order(), projects.Keys.Order());
        foreach (var (name, project) in projects)
        {
            var used = project.Descendants("ProjectReference").Select(reference => (string)reference.Attribute("Include")).Where(path => !path.Contains("migrations"));
            Assert.Empty(used.Select(Path.GetFileNameWithoutExtension).Except(Below(name)).Select(other => $"{name} uses {other}"));
        }

        Assert.Empty(Below("Geometry"));
        Assert.DoesNotContain("Models", Below("Dashboard").Concat(Below("Silo")));
        Assert.DoesNotContain("Storage", Below("Worker"));
    }

    [Fact]
    public async Task The_page_of_models_is_the_catalogue() =>
        Assert.Equal((await _product.RunAsync("models", "--markdown")).Expect(0).Output, await File.ReadAllTextAsync(Repository.File("docs/models.md")));

    [Fact]
    public async Task The_sweep_in_the_manual_runs()
    {
        var sweep = (await File.ReadAllTextAsync(Repository.File("docs/sweeps.md"))).Split("```yaml\n")[1].Split("```")[0];
        Assert.Equal(45, (await _product.RunAsync("run", _product.Write("sweep.yaml", sweep), "--json")).Expect(0).Json.Runs().Count);
    }

    [Fact]
    public void Every_link_in_the_docs_leads_to_a_file_and_to_its_heading()
    {
        var links = from page in Pages()
                    from link in LocalLink.Matches(File.ReadAllText(page))
                    let file = link.Groups[1].Value
                    select (Path: file == "" ? page : Path.Combine(Path.GetDirectoryName(page), file), Anchor: link.Groups[2].Value);
        Assert.NotEmpty(links);
        Assert.DoesNotContain(links, link => !Path.Exists(link.Path));
        Assert.DoesNotContain(links, link => link.Anchor != "" && !AnchorsOf(link.Path).Contains(link.Anchor));
    }

    [Fact]
    public void No_page_has_the_marks_of_a_merge() =>
        Assert.DoesNotContain(Pages(), page => File.ReadAllText(page).Contains("\n<<<<<<<"));

    private static IEnumerable<string> Pages() =>
        Directory.GetFiles(Repository.File("docs"), "*.md", SearchOption.AllDirectories).Append(Repository.File("README.md"));

    /// <summary>As GitHub makes them of the headings.</summary>
    private static IEnumerable<string> AnchorsOf(string page) =>
        from line in File.ReadLines(page)
        where line.StartsWith('#')
        let kept = line.Where(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-' or '_')
        select string.Concat(kept).Trim().Replace(' ', '-').ToLowerInvariant();

    [GeneratedRegex(@"^\| `([A-Z]\w+)` \|[^|]*\|([^|]*)\|$", RegexOptions.Multiline)]
    private static partial Regex ProjectRow { get; }

    [GeneratedRegex(@"\]\(([\w./-]*)(?:#([\w-]+))?\)")]
    private static partial Regex LocalLink { get; }
}
