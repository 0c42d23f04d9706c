// What the widgets' scripts exchange with Python, for the type checker.

/** The part of anywidget's model that we use. */
interface WidgetModel<Traits, Incoming> {
  get<Name extends keyof Traits>(name: Name): Traits[Name];
  send(content: object, callbacks?: undefined, buffers?: ArrayBuffer[]): void;
  on(event: "msg:custom", listener: (message: Incoming) => void): void;
  off(event: "msg:custom", listener: (message: Incoming) => void): void;
  widget_manager?: { kernel?: { connectionStatus: string } | null };
}

type UploadModel = WidgetModel<
  { description: string; limit: number; piece: number; multiple: boolean },
  object
>;
type CanvasModel = WidgetModel<{ picture: Picture }, Reply>;

type Point = [x: number, y: number];
type Box = [left: number, top: number, right: number, bottom: number];
type HandleId = [panel: string, name: string, index: number];

/** Written by `paint` in drawing/_svg.py. Places are in pixels. */
interface Picture {
  version: number;
  size: [width: number, height: number];
  title: string;
  panels: Panel[];
  layers: string[];
  /** The indices of the layers that go under all the others. */
  backdrop?: number[];
  handles: Handle[];
  readouts: string[];
  note: string;
  code: string;
  zoomed: string[];
}

interface Panel {
  name: string;
  box: Box;
  zoomable: boolean;
}

interface Handle {
  id: HandleId;
  at: Point;
  away: boolean;
  color: string;
  label: string;
  spoken: string;
  area?: Box;
  disc?: [x: number, y: number, radius: number];
  /** x and y by turns. */
  track?: number[];
}

/** A path's `data-motion`: frames, or a mean with cosine and sine parts, in tenths of a pixel. */
interface Motion {
  period: number;
  harmonic: boolean;
  tenths: number[][];
  end: string;
}

/** Read by `act` in explore/_session.py. */
interface Action {
  kind: "drag" | "step" | "catch_up" | "release" | "zoom" | "pan" | "fit" | "reset" | "show";
  /** A handle, or a panel's name. */
  target?: HandleId | string;
  to?: Point;
  at?: Point;
  by?: Point;
  fine?: boolean;
  /** The controls need not follow this drag, since a "catch_up" or a "release" will come. */
  passing?: boolean;
  factor?: number;
  width?: number;
}

/** Written by drawing/_feed.py: what differs from the picture of version `base`. */
interface Reply {
  answers?: string;
  base?: number;
  set?: Partial<Picture> & { version: number };
  lists?: Record<PictureList, { length: number; items: Record<string, unknown> }>;
}

type PictureList = "size" | "panels" | "layers" | "backdrop" | "handles" | "readouts" | "zoomed";
