// Waits for the server however long it is away. One that has restarted no longer knows this page,
// whose state is all in its address, so the page is loaded again.
{
  const banner = document.getElementById("offline");
  const setOffline = isOffline => {
    banner.hidden = !isOffline;
    Object.assign(document.getElementById("controls"), { disabled: isOffline, inert: isOffline });
  };
  const reconnect = async () => {
    try {
      if (!await Blazor.reconnect()) {
        location.reload();
      }
    } catch (error) {
      if (/\b401\b/.test(error.message)) {
        location.reload();
      } else {
        setTimeout(reconnect, 1500);
      }
    }
  };
  const reconnectionHandler = {
    onConnectionDown: () => {
      if (banner.hidden) {
        setOffline(true);
        reconnect();
      }
    },
    onConnectionUp: () => setOffline(false),
  };

  // Until the page is connected, a link then loads its address afresh, and is not overtaken by the connection.
  Blazor.start({ circuit: { reconnectionHandler }, ssr: { disableDomPreservation: true } });
}
