using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ehmfm.Core;

namespace Ehmfm;

/// <summary>
/// A checkpoint on disk. A manifest has digests of the data and the options. Each finished task is a file of little-endian doubles
/// followed by a digest of them and the manifest, so a task cut short by a crash, or left by another run, is simply done again.
/// </summary>
internal sealed class FileJournal : IJournal
{
    private const string Format = "ehmfm-checkpoint";
    private const int Version = 1;
    private const string Manifest = "checkpoint.json";
    private const string TaskExtension = ".ehmfm-task";
    public const string ResampleFolder = "resamples";
    public const string Advice = "Run without --resume to start afresh.";

    private readonly string folder;
    private readonly byte[] key;

    private FileJournal(string folder, byte[] key) => (this.folder, this.key) = (folder, key);

    /// <param name="checkpoint">Where to keep the tasks.</param>
    /// <param name="data">A digest of the numbers that the tasks read.</param>
    /// <param name="options">Everything else that decides their results, by name. One that is null is the same as one that is absent.</param>
    public static IJournal Open(Checkpoint checkpoint, string data, JsonObject options)
    {
        var manifest = new JsonObject { ["format"] = Format, ["version"] = Version, ["data"] = data, ["options"] = options };
        var path = Path.Combine(checkpoint.Folder, Manifest);
        if (checkpoint.Resume && File.Exists(path))
        {
            Compare(path, manifest);
        }
        else
        {
            Discard(checkpoint.Folder);
            Directory.CreateDirectory(checkpoint.Folder);
            OutputFiles.Write((path, writer => writer.WriteLine(manifest.ToJsonString())));
        }

        // The text on disk, since another version may spell the same manifest otherwise.
        return new FileJournal(checkpoint.Folder, Encoding.UTF8.GetBytes(File.ReadAllText(path).TrimEnd()));
    }

    public static void Discard(string folder)
    {
        if (!Directory.Exists(folder))
        {
            return;
        }

        Discard(Path.Combine(folder, ResampleFolder));
        foreach (var file in Directory.GetFiles(folder, "*" + TaskExtension).Concat(Directory.GetFiles(folder, Manifest + "*")))
        {
            File.Delete(file);
        }

        if (!Directory.EnumerateFileSystemEntries(folder).Any())
        {
            Directory.Delete(folder);
        }
    }

    public double[] Recall(string name, Func<double[]> work)
    {
        var path = Path.Combine(folder, name + TaskExtension);
        if (File.Exists(path) && File.ReadAllBytes(path) is { Length: >= SHA256.HashSizeInBytes } kept
            && kept.AsSpan(^SHA256.HashSizeInBytes..).SequenceEqual(Seal(name, kept[..^SHA256.HashSizeInBytes])))
        {
            return [.. kept[..^SHA256.HashSizeInBytes].Chunk(sizeof(double)).Select(number => BinaryPrimitives.ReadDoubleLittleEndian(number))];
        }

        var numbers = work();
        var bytes = new byte[numbers.Length * sizeof(double)];
        for (var index = 0; index < numbers.Length; index++)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(index * sizeof(double)), numbers[index]);
        }

        File.WriteAllBytes(path, [.. bytes, .. Seal(name, bytes)]);
        return numbers;
    }

    private static void Compare(string path, JsonObject manifest)
    {
        JsonObject? kept;
        try
        {
            kept = JsonNode.Parse(File.ReadAllText(path), documentOptions: new() { AllowDuplicateProperties = false }) as JsonObject;
        }
        catch (JsonException)
        {
            kept = null;
        }

        if (kept?["options"] is not JsonObject options || !Same(kept["format"], manifest["format"]) || !Same(kept["version"], manifest["version"]))
        {
            throw new InputException($"{path} is damaged, or a newer Ehmfm wrote it. {Advice}");
        }

        var asked = manifest["options"]!.AsObject();
        foreach (var name in asked.Concat(options).Select(option => option.Key).Where(name => !Same(options[name], asked[name])))
        {
            throw new InputException($"{path} is of a run with other options: {name} was {options[name]?.ToJsonString() ?? "not set"}, and is now {asked[name]?.ToJsonString() ?? "not set"}. {Advice}");
        }

        if (!Same(kept["data"], manifest["data"]))
        {
            throw new InputException($"{path} is of a run on other data. {Advice}");
        }

        static bool Same(JsonNode? a, JsonNode? b) => JsonNode.DeepEquals(a, b);
    }

    private byte[] Seal(string name, byte[] numbers) => SHA256.HashData([.. key, .. Encoding.UTF8.GetBytes(name), .. numbers]);
}
