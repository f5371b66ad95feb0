export const STYLE = `
:root { color: #2b2b2b; background: #fff; font: 15px/1.5 system-ui, sans-serif; color-scheme: light; }
body { max-width: 1060px; margin: 0 auto; padding: 40px 24px 64px; }
h1 { font-size: 1.7rem; font-weight: 600; line-height: 1.25; margin: 0 0 6px; overflow-wrap: anywhere; }
h2 { font-size: 1.1rem; font-weight: 600; margin: 40px 0 14px; padding-bottom: 6px; border-bottom: 1px solid #e6e6e6; }
p { margin: 6px 0; }
.quiet, th { color: #676767; }
.good { color: #19713f; }
.bad { color: #b3261e; }
.notice { margin: 16px 0; padding: 10px 16px; border-left: 3px solid #d99a00; background: #fdf8ea; white-space: pre-wrap; overflow-wrap: anywhere; }
.notice.failure { border-color: #b3261e; background: #fcf0ef; }
.figures { display: flex; flex-wrap: wrap; gap: 12px 20px; align-items: flex-start; }
.figures[hidden] { display: none; }
svg { max-width: 100%; height: auto; }
.player { display: flex; gap: 16px; align-items: center; margin-bottom: 10px; }
.player input { flex: 1; min-width: 0; accent-color: #0072b2; }
.player output { min-width: 8em; font-variant-numeric: tabular-nums; }
button { font: inherit; width: 5em; padding: 4px 0; border: 1px solid #c8c8c8; border-radius: 5px; background: #fff; color: inherit; cursor: pointer; }
button:hover { background: #f3f3f3; }
.table { width: fit-content; max-width: 100%; overflow: auto; max-height: 30em; margin-bottom: 14px; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 32px 5px 0; text-align: left; vertical-align: top; }
th { font-weight: 500; }
thead th { position: sticky; top: 0; background: #fff; }
tbody tr { border-top: 1px solid #f0f0f0; }
pre { margin: 0; padding: 14px 16px; background: #f7f7f7; border-radius: 6px; overflow: auto; font: 13px/1.5 ui-monospace, monospace; }
@media print { .player { display: none; } }
`;

export const PLAYER_SCRIPT = `
const stills = [...document.querySelectorAll("[data-time]")];
const [button, slider, clock] = document.querySelector(".player").children;
let timer;
function show(index) {
  slider.value = index;
  stills.forEach((still, at) => { still.hidden = at !== index; });
  clock.value = "t = " + stills[index].dataset.time;
}
function pause() {
  clearInterval(timer);
  timer = undefined;
  button.textContent = "Play";
}
slider.oninput = () => { pause(); show(slider.valueAsNumber); };
button.onclick = () => {
  if (timer) return pause();
  if (slider.value === slider.max) show(0);
  button.textContent = "Pause";
  timer = setInterval(() => {
    show(slider.valueAsNumber + 1);
    if (slider.value === slider.max) pause();
  }, 160);
};
`;
