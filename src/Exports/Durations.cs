namespace SpdBench.Exports;

public static class Durations
{
    /// <summary>To two or three figures, such as <c>0.071 s</c> or <c>3 min 20 s</c>; empty for null.</summary>
    public static string Format(double? seconds) => seconds switch
    {
        null => "",
        < 0.1 => $"{seconds:0.000} s",
        < 9.995 => $"{seconds:0.00} s",
        < 60 => $"{Math.Floor(seconds.Value)} s",
        < 3600 => $"{Math.Floor(seconds.Value / 60)} min {Math.Floor(seconds.Value % 60)} s",
        _ => $"{Math.Floor(seconds.Value / 3600)} h {Math.Floor(seconds.Value % 3600 / 60)} min",
    };
}
