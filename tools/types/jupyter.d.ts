// The parts of JupyterLab that the extension and the slides use, for the type checker.

interface Signal<Value = unknown> {
  connect(listener: (sender: unknown, value: Value) => unknown): void;
}

interface OutputData {
  "text/plain"?: string;
  "text/markdown"?: string;
  "image/png"?: string;
  "application/vnd.jupyter.widget-view+json"?: { model_id: string };
}

interface Renderer {
  node: HTMLElement;
  /** A widget's renderer holds its view here. */
  widgets?: { hasClass(name: string): boolean }[];
  latexTypesetter?: { typeset(node: HTMLElement): void };
  disposed: Signal;
  renderModel(model: { data: OutputData }): Promise<void>;
  show(): void;
  dispose(): void;
}

interface Cell {
  node: HTMLElement;
  inputHidden: boolean;
  model: {
    outputs?: { length: number };
    getMetadata(key: "slideshow"): { slide_type?: string } | undefined;
  };
  toggleClass(name: string, on: boolean): void;
}

interface Notebook {
  widgets: Cell[];
  activeCell: Cell;
  activeCellIndex: number;
  activeCellChanged: Signal;
  outerNode: HTMLElement;
  rendermime: { createRenderer(type: string): Renderer };
  deselectAll(): void;
}

interface KernelMessage {
  header: { msg_id: string; msg_type: string };
  parent_header: { msg_id?: string };
  content: { execution_state?: string; data?: { content?: { rfcourse?: true } } };
}

interface Kernel {
  anyMessage: Signal<{ msg: KernelMessage }>;
}

interface NotebookPanel {
  content: Notebook;
  context: { ready: Promise<void> };
  sessionContext: {
    ready: Promise<void>;
    session: { kernel: Kernel | null } | null;
    kernelChanged: Signal<{ newValue: Kernel | null }>;
    statusChanged: Signal<string>;
    iopubMessage: Signal<{ header: { msg_type: string }; content: { comm_id: string } }>;
  };
}

interface JupyterApp {
  restored: Promise<void>;
  commands: { execute(command: string): Promise<unknown> };
  /** The current widget may be a launcher or an editor, and then lacks a notebook's parts. */
  shell: { currentWidget: Partial<NotebookPanel> | null; currentChanged: Signal };
  docRegistry: {
    addWidgetExtension(factory: string, extension: { createNew(panel: NotebookPanel): void }): void;
  };
}

interface Window {
  jupyterapp?: JupyterApp;
  _JUPYTERLAB?: Record<string, object>;
  /** Ours, for the browser tests and the benchmarks. */
  rfcourseSlides?: object;
  bench?: object;
}
