"use strict";

const ticksBetweenPlots = 3;

async function refresh(part) {
  const response = await fetch(part);
  if (!response.ok) throw new Error(response.statusText);
  document.getElementById(part).innerHTML = await response.text();
}

async function follow(tick) {
  let running = true;
  try {
    if (!document.hidden) {
      await refresh("progress");
      running = document.getElementById("state").textContent === "running";
      if (!running || tick % ticksBetweenPlots === 0) await refresh("results");
    }
    document.getElementById("lost").hidden = true;
  } catch {
    document.getElementById("lost").hidden = !running;
  }
  if (running) setTimeout(follow, 1000, tick + 1);
}

follow(1);
