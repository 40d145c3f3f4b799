using PuppeteerSharp;

namespace Ehmfm.Tests;

/// <summary>Headless Chromium, from <c>CHROMIUM</c> or else from the path.</summary>
internal static class Browser
{
    private static readonly string? Executable = Environment.GetEnvironmentVariable("CHROMIUM")
        ?? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);

    /// <summary>Why a test in the browser cannot run here, or null. In CI it always runs, and so fails without one.</summary>
    public static string? Skip => Repository.InCi || Executable is not null ? null : "Chromium is not on the path, and CHROMIUM does not name it.";

    /// <summary>Chromium does not start as root with its sandbox on.</summary>
    public static Task<IBrowser> Launch() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = Executable ?? throw new FileNotFoundException("Chromium is not on the path."),
        Timeout = 120_000,
        Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", .. Environment.IsPrivilegedProcess ? (string[])["--no-sandbox"] : []],
    });
}

public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Browser.Skip;
}
