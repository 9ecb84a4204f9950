// Shows the tasks that are running, their progress, and messages that the user can dismiss.

/** @typedef {(fraction: number) => void} ProgressListener */

/**
 * Returns the page's element with this id. It is typed as an input, because most callers want one.
 * @param {string} id
 */
export const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * Returns a new copy of the element in a <template>.
 * @param {string} id The id of a <template> that has one element.
 * @returns {HTMLElement}
 */
export const fromTemplate = (id) => /** @type {any} */ (byId(id)).content.firstElementChild.cloneNode(true);

export class Activity {
  /** @type {Set<{label: string, fraction: number}>} */
  #tasks = new Set();
  /** @type {Map<string, HTMLElement>} Each topic has at most one message. */
  #messages = new Map();
  #idleText = '';

  /** @param {string} text The status while no task is running. */
  set idleText(text) {
    this.#idleText = text;
    this.#showTasks();
  }

  /**
   * Lists a task while it runs. If it fails, the reason stays until it is dismissed or a task of the same topic starts.
   * @param {{topic: string, label: string, retry?: () => unknown}} description
   * @param {(onProgress: ProgressListener) => Promise<unknown>} work
   */
  async run({ topic, label, retry }, work) {
    const task = { label, fraction: 0 };
    this.dismiss(topic);
    this.#tasks.add(task);
    this.#showTasks();
    try {
      await work((fraction) => {
        task.fraction = fraction;
        this.#showTasks();
      });
    } catch (error) {
      const { name, message } = /** @type {Error} */ (error);
      if (name !== 'AbortError') this.report(topic, `${label} failed: ${message}`, retry);
    }
    this.#tasks.delete(task);
    this.#showTasks();
  }

  /**
   * Shows a message in place of any earlier one with the same topic. A topic is any name, such as 'bake'.
   * @param {string} topic
   * @param {string} text
   * @param {() => unknown} [retry] Adds a button that calls this.
   */
  report(topic, text, retry) {
    if (this.#messages.get(topic)?.firstElementChild?.textContent === text) return;
    this.dismiss(topic);
    const message = fromTemplate('message');
    const [paragraph, retryButton, dismissButton] = message.children;
    paragraph.textContent = text;
    Object.assign(retryButton, { hidden: !retry, onclick: () => retry?.() });
    Object.assign(dismissButton, { onclick: () => this.dismiss(topic) });
    this.#messages.set(topic, message);
    byId('problem').append(message);
  }

  /** @param {string} topic */
  dismiss(topic) {
    this.#messages.get(topic)?.remove();
    this.#messages.delete(topic);
  }

  // Shows the running tasks' labels in the status line, and their mean progress in the bar.
  #showTasks() {
    const tasks = [...this.#tasks];
    const status = [...new Set(tasks.map(({ label }) => `${label}…`))].join(' ') || this.#idleText;
    // A screen reader announces every assignment, even of the same text.
    if (byId('status').textContent !== status) byId('status').textContent = status;
    const total = tasks.reduce((sum, { fraction }) => sum + fraction, 0);
    Object.assign(byId('progress'), { hidden: tasks.length === 0, value: total / Math.max(tasks.length, 1) });
  }
}
