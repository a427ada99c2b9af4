// What the server has not confirmed yet waits in this browser, and outlives a closed tab.

const NEVER_KEPT = new Set(["csrf_token"]);
const KEEP_FOR_MS = 30 * 24 * 3600 * 1000;

export function unsavedStore(form) {
  const key = `unsaved:${form.dataset.owner}:${form.getAttribute("action")}`;
  // Storage may be full or forbidden. The page then still holds the figures, and warns on leaving.
  const quietly = (action) => {
    try {
      return action();
    } catch {
      return null;
    }
  };
  return {
    keep() {
      const fields = [...new FormData(form)].filter(
        ([name, value]) => typeof value === "string" && !NEVER_KEPT.has(name),
      );
      quietly(() => localStorage.setItem(key, JSON.stringify({ at: Date.now(), fields })));
    },
    forget: () => quietly(() => localStorage.removeItem(key)),
    // The old base comes back too, so that later changes by others show as conflicts.
    restore() {
      const kept = quietly(() => JSON.parse(localStorage.getItem(key)));
      if (!kept || Date.now() - kept.at > KEEP_FOR_MS) return false;
      const values = new Map(kept.fields);
      for (const control of form.elements) {
        if (!control.name || NEVER_KEPT.has(control.name) || control.matches("button, [type=file]")) continue;
        if (values.has(control.name) || control.type === "checkbox") {
          setControl(control, values.get(control.name) ?? "");
        }
      }
      return true;
    },
  };
}

export function setControl(control, value) {
  if (control.type === "radio" || control.type === "checkbox") {
    control.checked = control.value === value;
  } else {
    control.value = value;
  }
}
