(() => {
  const section = document.getElementById("states");
  const slider = section.querySelector("input");
  const readout = section.querySelector("output");
  const paths = section.querySelectorAll(".live path");
  const states = JSON.parse(document.getElementById("state-data").textContent);
  const show = () => {
    const state = states[slider.valueAsNumber];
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
