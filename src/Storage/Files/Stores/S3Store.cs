using System.Net;
using Amazon.Runtime;
using Amazon.S3;
using Amazon.S3.Model;
using Amazon.S3.Transfer;
using SpdBench.Inputs;

namespace SpdBench.Storage.Files.Stores;

/// <summary>
/// Files under one prefix of an S3 bucket. Keys, region and endpoint come from where AWS's tools take them.
/// </summary>
internal sealed class S3Store : IFileStore, IDisposable
{
    public const string Scheme = "s3://";

    /// <summary>The SDK's asynchronous calls have no time-out of their own.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(30);

    private readonly string _bucket;
    private readonly string _prefix;
    private readonly Lazy<AmazonS3Client> _client;

    public S3Store(string location, Func<AmazonS3Client>? connect = null)
    {
        var parts = location[Scheme.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries);
        _bucket = parts.FirstOrDefault()
            ?? throw new InputException($"'{location}' names no bucket. Write s3://BUCKET/PREFIX.");
        _prefix = string.Concat(parts.Skip(1).Select(part => part + "/"));
        _client = new(connect ?? Connect, LazyThreadSafetyMode.PublicationOnly);
    }

    public string Location => $"{Scheme}{_bucket}/{_prefix}".TrimEnd('/');

    private AmazonS3Client Client => _client.Value;

    public static AmazonS3Config Configure(AmazonS3Config config)
    {
        if (config.ServiceURL is [_, ..] endpoint)
        {
            // An endpoint that was only read from the environment is forgotten when the SDK looks up the region.
            config.ServiceURL = endpoint;
            config.AuthenticationRegion ??= Environment.GetEnvironmentVariable("AWS_REGION") ?? "us-east-1";

            // Other makers' servers seldom have a host name for each bucket.
            config.ForcePathStyle = true;
        }

        // Nor do they all know AWS's newer checksums.
        config.RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED;
        config.ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED;

        // Callers try again themselves, and say so in the log.
        config.MaxErrorRetry = 1;
        return config;
    }

    public Task<long?> SizeAsync(string name, CancellationToken cancellation) => CallAsync<long?>(
        async patience =>
        {
            try
            {
                return (await Client.GetObjectMetadataAsync(_bucket, _prefix + name, patience.Token)).ContentLength;
            }
            catch (AmazonS3Exception error) when (error.StatusCode == HttpStatusCode.NotFound)
            {
                return null;
            }
        },
        cancellation);

    public Task<int?> ReadAsync(string name, long offset, Memory<byte> buffer, CancellationToken cancellation) =>
        CallAsync<int?>(
            async patience =>
            {
                try
                {
                    var range = new ByteRange(offset, offset + buffer.Length - 1);
                    using var response = await Client.GetObjectAsync(
                        new GetObjectRequest { BucketName = _bucket, Key = _prefix + name, ByteRange = range },
                        patience.Token);
                    var count = (int)Math.Min(response.ContentLength, buffer.Length);
                    await response.ResponseStream.ReadExactlyAsync(buffer[..count], patience.Token);
                    return count;
                }
                catch (AmazonS3Exception error) when (error.StatusCode == HttpStatusCode.RequestedRangeNotSatisfiable)
                {
                    return 0;
                }
                catch (AmazonS3Exception error) when (error.ErrorCode == "NoSuchKey")
                {
                    return null;
                }
            },
            cancellation);

    public Task PutAsync(string name, string path, bool mayMove, CancellationToken cancellation) => CallAsync(
        async patience =>
        {
            var request =
                new TransferUtilityUploadRequest { BucketName = _bucket, Key = _prefix + name, FilePath = path };

            // The server joins the parts after the last byte, which takes a while.
            request.UploadProgressEvent += (_, _) => patience.CancelAfter(4 * Silence);
            using var transfer = new TransferUtility(
                Client, new TransferUtilityConfig { ConcurrentServiceRequests = 4 });
            await transfer.UploadAsync(request, patience.Token);
            return true;
        },
        cancellation);

    public Task DeleteAsync(string name, CancellationToken cancellation) =>
        CallAsync(patience => Client.DeleteObjectAsync(_bucket, _prefix + name, patience.Token), cancellation);

    public Task<List<ListedFile>> ListAsync(CancellationToken cancellation) => CallAsync(
        async patience =>
        {
            var request = new ListObjectsV2Request { BucketName = _bucket, Prefix = _prefix, Delimiter = "/" };
            var files = new List<ListedFile>();
            await foreach (var page in Client.Paginators.ListObjectsV2(request)
                .Responses.WithCancellation(patience.Token))
            {
                patience.CancelAfter(Silence);
                files.AddRange((page.S3Objects ?? []).Select(file => new ListedFile(
                    file.Key[_prefix.Length..],
                    file.Size ?? 0,
                    file.LastModified?.ToUniversalTime() ?? DateTime.UtcNow)));
            }

            return files;
        },
        cancellation);

    public void Dispose()
    {
        if (_client.IsValueCreated)
        {
            Client.Dispose();
        }
    }

    private static AmazonS3Client Connect() => new(Configure(new AmazonS3Config()));

    private async Task<T> CallAsync<T>(Func<CancellationTokenSource, Task<T>> call, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(Silence);
        try
        {
            return await call(patience);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            var cause = patience.IsCancellationRequested ? "it does not answer." : error.Message;
            throw new IOException($"{Location} cannot be used: {cause}", error);
        }
    }
}
