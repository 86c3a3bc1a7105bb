// A long form (`data-draft`) is kept in this browser as it is typed, until the server has saved it.
// It is sent in the background, so a failed save leaves it on the screen. See site/saving.py.
(() => {
  const PATIENCE_MS = 60_000;
  const form = () => document.querySelector("form[data-draft]");
  const notices = document.querySelector(".cb-drafts");
  const prefix = `catchbook draft ${form().dataset.draft} ${location.pathname} `;
  // randomUUID needs TLS, which an office network may lack.
  let id = crypto.getRandomValues(new Uint32Array(4)).join("-");
  let isKept = false;
  let timer = null;

  function fields() {
    const data = new FormData(form());
    data.delete("csrfmiddlewaretoken");
    return [...data];
  }

  function keep() {
    clearTimeout(timer);
    timer = null;
    try {
      localStorage.setItem(prefix + id, JSON.stringify({ at: Date.now(), fields: fields() }));
      isKept = true;
    } catch {
      isKept = false; // The storage is full or switched off.
    }
  }

  function forget(draftId) {
    try {
      localStorage.removeItem(prefix + draftId);
    } catch {
      // With no storage there is nothing to remove.
    }
  }

  function notice(template) {
    const shown = notices.querySelector(template).content.firstElementChild.cloneNode(true);
    notices.append(shown);
    return shown;
  }

  function warn(problem, maySignIn = false) {
    const shown = notice("#unsaved");
    shown.querySelector(".cb-problem").textContent = problem;
    shown.querySelector(".cb-sign-in").hidden = !maySignIn;
    shown.querySelector(".cb-kept").hidden = !isKept;
    shown.scrollIntoView({ block: "center" });
  }

  async function post(draftId, entries) {
    // From the cookie, since signing in again in another tab changes the token.
    const token = document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
    const answer = await fetch(form().getAttribute("action") ?? location.href, {
      method: "POST",
      headers: { "X-Catchbook-Draft": "1", "X-CSRFToken": token },
      body: new URLSearchParams([...entries, ["draft_id", draftId]]),
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    const text = await answer.text();
    if (answer.headers.get("Content-Type") === "application/json") return JSON.parse(text);
    const page = new DOMParser().parseFromString(text, "text/html");
    const shown = page.querySelector("form[data-draft]");
    if (shown) return { shown };
    if (answer.status === 403) return { problem: "The server refused it.", sign_in: true };
    return { problem: `The server could not take it (error ${answer.status}).` };
  }

  // Returns whether the server took it.
  async function send(draftId, entries) {
    if (form().inert) return false;
    const focused = document.activeElement;
    notices.querySelector("[role=alert]")?.remove();
    form().inert = true;
    const answer = await post(draftId, entries).catch(() => ({
      problem: "The server did not answer. Check the connection.",
    }));
    if (answer.next) {
      forget(draftId);
      location.assign(answer.next);
    } else if (answer.shown) {
      form().replaceWith(answer.shown);
      id = draftId;
      keep();
      document.dispatchEvent(new Event("catchbook:form-shown"));
    } else {
      form().inert = false;
      focused.focus();
      warn(answer.problem, answer.sign_in);
    }
    return !answer.problem;
  }

  function offer(key) {
    const draftId = key.slice(prefix.length);
    const draft = JSON.parse(localStorage.getItem(key));
    const shown = notice("#draft");
    shown.querySelector("time").textContent = new Date(draft.at).toLocaleString("sv").slice(0, 16);
    const [restore, discard] = shown.querySelectorAll("button");
    restore.addEventListener("click", async () => {
      if (timer) keep();
      if (await send(draftId, [...draft.fields, ["restore_draft", "1"]])) shown.remove();
    });
    discard.addEventListener("click", () => {
      if (!confirm("Discard this draft for good?")) return;
      forget(draftId);
      shown.remove();
    });
  }

  document.addEventListener("input", ({ target }) => {
    if (form().contains(target)) timer ??= setTimeout(keep, 300);
  });
  window.addEventListener("pagehide", () => timer && keep());
  // The Back button may bring back a page that was left locked by its save.
  window.addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
  document.addEventListener("submit", (event) => {
    if (event.target !== form()) return;
    event.preventDefault();
    keep();
    const button = event.submitter?.name ? [[event.submitter.name, event.submitter.value]] : [];
    send(id, [...fields(), ...button]);
  });
  Object.keys(localStorage).filter((key) => key.startsWith(prefix)).forEach(offer);
})();
