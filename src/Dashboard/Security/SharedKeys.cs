using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection.Repositories;
using SpdBench.Storage;

namespace SpdBench.Dashboard.Security;

/// <summary>
/// Keeps the data-protection keys in the database, so that a page from one server is accepted by any other.
/// </summary>
internal sealed class SharedKeys(KeyStore keys) : IXmlRepository
{
    public IReadOnlyCollection<XElement> GetAllElements() => [.. keys.List().Select(key => XElement.Parse(key))];

    public void StoreElement(XElement element, string friendlyName) =>
        Task.Run(() => keys.AddAsync(element.ToString(SaveOptions.DisableFormatting))).GetAwaiter().GetResult();
}
