(() => {
  const section = document.getElementById("states");
  const slider = section.querySelector("input");
  const readout = section.querySelector("output");
  const panels = section.querySelectorAll(".panel");
  const states = JSON.parse(document.getElementById("state-data").textContent);
  const show = () => {
    const state = states[slider.valueAsNumber];
    panels.forEach((panel, index) => (panel.hidden = index !== state.panel));
    const paths = panels[state.panel].querySelectorAll(".live path");
    paths.forEach((path, index) => path.setAttribute("d", state.paths[index]));
    readout.textContent = state.text;
    slider.setAttribute("aria-valuetext", state.text);
  };
  slider.addEventListener("input", show);
  // Going back in the browser restores the slider's position without an input event.
  window.addEventListener("pageshow", show);
  show();
  section.hidden = false;
})();
