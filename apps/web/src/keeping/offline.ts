// Has the browser keep the page for use with no network, and offers each new version of it.
import { inform } from "../notice";

const MILLISECONDS_BETWEEN_LOOKS = 60 * 60 * 1000;

/** `saveAll` is given time to finish before the new version starts. */
export async function setUpOffline(saveAll: () => Promise<void>): Promise<void> {
  let registration: ServiceWorkerRegistration | undefined;
  try {
    registration = await navigator.serviceWorker.register("service-worker.js");
  } catch {
    return; // it needs HTTPS or localhost, and the page works without it
  }
  if (!registration) return;

  const offer = (worker: ServiceWorker | null) => {
    if (worker?.state !== "installed" || !navigator.serviceWorker.controller) return;
    const restart = () => void saveAll().then(() => location.reload());
    const take = () => {
      // Another tab may have let it in already.
      if (worker.state !== "installed") return restart();
      navigator.serviceWorker.addEventListener("controllerchange", restart);
      worker.postMessage("take over");
    };
    inform("There is a new version of this page. Your work will be kept.", {
      label: "Use it",
      take,
    });
  };
  const watch = (worker: ServiceWorker | null) =>
    worker?.addEventListener("statechange", () => offer(worker));
  offer(registration.waiting);
  watch(registration.installing);
  registration.addEventListener("updatefound", () => watch(registration.installing));
  // An installed page may stay open for weeks.
  setInterval(() => void registration.update().catch(() => undefined), MILLISECONDS_BETWEEN_LOOKS);
}
