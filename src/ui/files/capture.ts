/** Pictures and short videos of the view. */
import type { Sandbox } from "../state/sandbox.ts";
import { createCaptureCanvas } from "./capture-canvas.ts";
import { download, fileName } from "./download.ts";

export const VIDEO_SECONDS = 10;
const VIDEO_TYPES = ["video/webm;codecs=vp8", "video/mp4", "video/webm"];

export function savePicture(sandbox: Sandbox): void {
  const { view, player, toasts } = sandbox;
  // The canvas holds its picture only until the browser has shown it.
  view.draw(player.progress);
  const capture = createCaptureCanvas(sandbox);
  capture.copyView();
  capture.canvas.toBlob((picture) =>
    picture
      ? download([picture], fileName(sandbox, ".png"))
      : toasts.fail("The browser could not make a picture."),
  );
}

export function recordVideo(sandbox: Sandbox): void {
  const { view, toasts, player } = sandbox;
  const mimeType =
    typeof MediaRecorder === "undefined"
      ? undefined
      : VIDEO_TYPES.find((type) => MediaRecorder.isTypeSupported(type));
  if (!mimeType) return void toasts.fail("This browser cannot record video.");
  const capture = createCaptureCanvas(sandbox);
  const wasPaused = player.isPaused;
  player.isPaused = false;
  let copied = -1;
  // This runs after the page's own frame, whose picture is copied as it is if there was one.
  const copy = (): void => {
    if (copied < 0 || copied === view.renderer.info.render.frame) view.draw(player.progress);
    copied = view.renderer.info.render.frame;
    capture.copyView();
    request = requestAnimationFrame(copy);
  };
  let request = requestAnimationFrame(copy);
  const stream = capture.canvas.captureStream(60);
  const recorder = new MediaRecorder(stream, { mimeType, videoBitsPerSecond: 16e6 });
  const pieces: Blob[] = [];
  const task = toasts.task("Recording", { label: "Stop and save", run: () => recorder.stop() });
  const started = performance.now();
  const timer = setInterval(() => {
    const share = (performance.now() - started) / (1000 * VIDEO_SECONDS);
    task.update(share);
    if (share >= 1) recorder.stop();
  }, 100);
  recorder.ondataavailable = ({ data }) => pieces.push(data);
  recorder.onstop = () => {
    clearInterval(timer);
    cancelAnimationFrame(request);
    if (wasPaused) player.isPaused = true;
    task.close();
    for (const track of stream.getTracks()) track.stop();
    if (pieces.some(({ size }) => size > 0))
      download(pieces, fileName(sandbox, mimeType.includes("mp4") ? ".mp4" : ".webm"));
    else toasts.fail("The recording was too short to hold a frame.");
  };
  recorder.start();
}
