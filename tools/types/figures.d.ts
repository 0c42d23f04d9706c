// What the live site's figures exchange with rfcourse/_page/_figures.py.

/** Written by explore/_plain_controls.py. */
interface Control {
  kind:
    | "hidden"
    | "number"
    | "count"
    | "scale"
    | "menu"
    | "actions"
    | "switch"
    | "text"
    | "button"
    | "upload";
  label: string;
  help?: string;
  /** A slider's notch, a menu's place (-1 for none), or 0 or 1 for a switch. */
  value: number;
  /** The last notch of a "number" or a "count". */
  most?: number;
  text?: string;
  play?: boolean;
  /** The words of a "scale", a "menu" or "actions". */
  options?: string[];
  megabytes?: number;
  several?: boolean;
}

/** What a reader did to a control. */
interface Use {
  value?: number;
  text?: string;
  part?: number;
  file?: string;
  /** The name and size of each file, whose bytes come joined. */
  parts?: [string, number][];
}

/** A canvas's action, or one of the page's own. */
type FigureAction =
  Action | ({ kind: "control"; name: string } & Use) | { kind: "link"; text: string };

interface FigureRequest {
  id: string;
  do: FigureAction[];
}

interface FigureReply extends Reply {
  controls?: Record<string, Partial<Control>>;
  /** In base 64, by name. */
  files?: Record<string, string>;
}

interface Adopted {
  id: number;
  picture: Picture;
  controls: Record<string, Control>;
}

interface Outline {
  picture: Picture;
  controls: Record<string, Control>;
  moves: boolean;
  sizes: [room: number, width: number, height: number][];
}

/** Written by _site/_live/_figures.py. It has an `error`, or else a `recipe` and an `outline`. */
interface Still {
  key: string;
  /** Empty in the gallery, where `key` begins its heading. */
  selector: string;
  place: number;
  error?: string;
  recipe?: object;
  outline?: Outline;
}
