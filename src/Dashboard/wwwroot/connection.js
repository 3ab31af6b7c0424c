// Waits for the server however long it is away. One that has restarted no longer knows this page,
// whose state is all in its address, so the page is loaded again.
{
  const banner = document.getElementById("offline");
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
        banner.hidden = false;
        reconnect();
      }
    },
    onConnectionUp: () => { banner.hidden = true; },
  };
  Blazor.start({ circuit: { reconnectionHandler } });
}
