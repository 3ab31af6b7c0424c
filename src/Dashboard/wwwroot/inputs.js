// Keeps what a user gives a page from being lost on its way to the server.
{
  // Blazor listens to a file input only one round trip after showing it, and marks it then.
  // A file that is chosen sooner is announced again.
  const isHeard = input => "_blazorInputFileNextFileId" in input;
  const announce = input => {
    if (isHeard(input)) {
      input.dispatchEvent(new Event("change", { bubbles: true }));
    } else if (input.isConnected) {
      setTimeout(announce, 50, input);
    }
  };

  document.addEventListener("change", ({ target }) => {
    if (target.type === "file" && !isHeard(target)) {
      announce(target);
    }
  }, true);

  // Blazor moves the focus to a new page's heading one round trip after showing it. By then the user may be typing.
  HTMLHeadingElement.prototype.focus = function (options) {
    if (!document.activeElement?.matches("input, textarea")) {
      HTMLElement.prototype.focus.call(this, options);
    }
  };

  // The browser keeps a draft's text by itself, so that it has the keys typed while the server was going away.
  document.addEventListener("input", ({ target }) => {
    if (target.dataset.keep) {
      localStorage.setItem(target.dataset.keep, target.value);
    }
  }, true);
}
