// Runs before the first paint, so that a dark page never flashes white.
{
  const system = matchMedia("(prefers-color-scheme: dark)");
  const apply = () => { document.documentElement.dataset.theme = localStorage.theme ?? (system.matches ? "dark" : "light"); };
  apply();
  system.addEventListener("change", apply);
  document.addEventListener("click", event => {
    if (event.target.closest("[data-switch-theme]")) {
      localStorage.theme = document.documentElement.dataset.theme === "dark" ? "light" : "dark";
      apply();
    }
  });
}
