using SpdBench.Inputs;
using SpdBench.Models.Sources;
using SpdBench.Models.Sources.Files;
using static SpdBench.Models.Tests.Pipelines.Fixtures;
using static SpdBench.Models.Tests.Sources.GeneratedHead;

namespace SpdBench.Models.Tests.Sources;

public sealed class HeadFileTests : IDisposable
{
    private readonly GeneratedHead _head = new();

    public void Dispose() => _head.Dispose();

    [Theory]
    [InlineData("head-bem.fif")]
    [InlineData("head-bem-sol.fif")]
    [InlineData("inward-bem.fif")]
    [InlineData("reverse-trans.fif")]
    [InlineData("mixed-fwd.fif")]
    [InlineData("cap.set")]
    public void The_lead_field_is_that_of_MNE(string file)
    {
        var leadField = _head.Solve(With(file));

        Assert.InRange(Error(_head.Expected("mixed"), leadField.Gain), 0, 1e-5);
        Assert.Equal(["Fp1", "AF3"], leadField.Channels.Take(2));
        string[] warnings = file == "cap.set" ? ["cap.set: channels with no position are left out of the lead field: X1."] : [];
        Assert.Equal(warnings, _head.Warnings);
    }

    [Theory]
    [InlineData("open-bem.fif", "open-bem.fif: the outer skull is open: 3 edges")]
    [InlineData("crossing-bem.fif", "the inner skull crosses the outer skull: 1 of its 42 vertices")]
    [InlineData("mm-bem.fif", "these look like millimetres")]
    [InlineData("meg-bem.fif", "A model of one layer is for MEG")]
    [InlineData("mm-src.fif", "mm-src.fif: the source space reaches")]
    [InlineData("mm-trans.fif", "mm-trans.fif: its shift reaches")]
    [InlineData("mislabelled-trans.fif", "mislabelled-trans.fif: the transform seems to be inverted")]
    [InlineData("meg-fwd.fif", "for MEG only")]
    public void A_faulty_file_is_named_with_its_fault(string file, string message) =>
        Assert.Contains(message, Refusal(() => _head.Solve(With(file))));

    [Fact]
    public void Files_that_are_missing_or_mixed_up_are_refused()
    {
        var files = _head.Files;
        var sphere = files with { Bem = null, Sphere = new(true) };
        string Refused(HeadFiles changed) => Refusal(() => _head.Solve(changed));

        Assert.Contains("the surfaces are in MRI coordinates", Refused(files with { Trans = null }));
        Assert.Contains("the sources are in MRI coordinates", Refused(sphere with { Trans = null }));
        Assert.Contains("mm or more from the scalp", Refused(files with { Trans = HeadFiles.Identity }));
        Assert.Contains("sources are outside the innermost", Refused(sphere with { Trans = _head["mislabelled-trans.fif"] }));
        Assert.Contains("no transform between head and MRI", Refused(files with { Trans = files.Electrodes }));
        Assert.Contains("holds no head model", Refused(files with { Bem = files.Sources }));
        Assert.Contains("holds no sources", Refused(files with { Sources = files.Bem }));
        Assert.Contains("needs 'bem', 'sphere' or 'forward'", Refused(files with { Bem = null }));
        Assert.Contains("only 'annot' goes with it", Refused(files with { Forward = _head["mixed-fwd.fif"] }));
        var names = _head.Folder.Write("names.tsv", "name\tx\ty\tz\nC3\tn/a\tn/a\tn/a\nC4\tn/a\tn/a\tn/a");
        Assert.Contains("needs measured ones", Refused(files with { Electrodes = names }));
    }

    [Fact]
    public void A_source_outside_the_skull_is_named_and_keeps_empty_columns()
    {
        var leadField = _head.Solve(With("stray-src.fif"));

        Assert.StartsWith("1 of 36 sources are outside the inner skull, and are left out: source 3 at (", Assert.Single(_head.Warnings));
        Assert.Equal([3], Enumerable.Range(0, 36).Where(source => leadField.Regions[source] == ""));
        var expected = _head.Expected("mixed").Transposed().SelectRows([.. Enumerable.Range(0, 3 * 36)]);
        expected.Values.AsSpan(9 * expected.Columns, 3 * expected.Columns).Clear();
        Assert.InRange(Error(expected, leadField.Gain.Transposed()), 0, 1e-5);
    }

    [Fact]
    public void A_forward_solution_has_the_positions_of_its_electrodes()
    {
        var cap = ElectrodeFile.Read(_head["cap_raw.fif"], Assert.Fail);

        Assert.Equal(cap.Positions, ForwardFile.Read(_head["mixed-fwd.fif"]).Electrodes);
    }

    [Fact]
    public void Mindist_leaves_out_the_outermost_sources()
    {
        var regions = _head.Solve(_head.Files with { Mindist = 35 }).Regions;

        Assert.Contains("", regions);
        Assert.DoesNotContain("", regions.Skip(36));
    }

    [Fact]
    public void Regions_come_from_the_atlas_the_volumes_name_or_else_the_position()
    {
        var named = _head.Solve(_head.Files with { Annot = [_head["rh.thirds.annot"]] });
        var coarse = _head.Solve(_head.Files);

        Assert.Equal(["Brain-Stem", "back-lh", "back-rh", "front-lh", "front-rh", "middle-lh", "middle-rh"], named.RegionNames);
        Assert.All(coarse.Regions.Take(18), region => Assert.Matches("-lh$|^deep$", region));
        Assert.Contains("central-rh", coarse.Regions.Skip(18));
    }

    [Fact]
    public void An_atlas_that_is_not_of_these_surfaces_is_refused()
    {
        string Refused(params string[] names) =>
            Refusal(() => _head.Solve(_head.Files with { Annot = [.. names.Select(name => _head[name])] }));
        File.Copy(_head["rh.thirds.annot"], _head["lh.swapped.annot"]);
        File.Copy(_head["rh.thirds.annot"], _head["thirds.annot"]);

        Assert.Contains("lh.swapped.annot: it has 643 vertices, and the sources' surface of lh has 642", Refused("lh.swapped.annot"));
        Assert.Contains("does not say which hemisphere", Refused("thirds.annot"));
        Assert.Contains("a second .annot of the hemisphere lh", Refused("lh.thirds.annot", "lh.swapped.annot"));
        var volume = With("volume-src.fif") with { Annot = [_head["lh.thirds.annot"]] };
        Assert.Contains("these sources are on none", Refusal(() => _head.Solve(volume)));
    }

    [Theory]
    [InlineData("head-bem.fif")]
    [InlineData("head-trans.fif")]
    [InlineData("volume-src.fif")]
    [InlineData("cap_raw.fif")]
    [InlineData("mixed-fwd.fif")]
    [InlineData("lh.thirds.annot")]
    public void A_damaged_file_is_read_or_refused_and_never_crashes(string file)
    {
        var whole = File.ReadAllBytes(_head[file]);
        var random = new Random(1);
        var refused = 0;
        for (var round = 0; round < 60; round++)
        {
            // Tags' headers and tables lie near the ends.
            var bytes = whole[..(round % 10 == 0 ? random.Next(1, whole.Length) : whole.Length)];
            var reach = Math.Min(400, bytes.Length);
            bytes[round % 2 == 0 ? random.Next(reach) : bytes.Length - 1 - random.Next(reach)] = (byte)random.Next(256);
            File.WriteAllBytes(_head[file], bytes);
            if (Record.Exception(() => _head.Solve(With(file))) is { } error)
            {
                Assert.True(error is InputException, error.ToString());
                refused++;
            }
        }

        Assert.InRange(refused, 1, 60);
    }

    private HeadFiles With(string file) => file switch
    {
        _ when file.Contains("-bem") => _head.Files with { Bem = _head[file] },
        _ when file.Contains("-src") => _head.Files with { Sources = _head[file] },
        _ when file.Contains("-trans") => _head.Files with { Trans = _head[file] },
        _ when file.Contains("-fwd") => new() { Forward = _head[file] },
        _ when file.Contains(".annot") => _head.Files with { Annot = [_head[file]] },
        _ => _head.Files with { Electrodes = _head[file] },
    };
}
