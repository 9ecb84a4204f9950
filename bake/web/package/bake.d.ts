/** A config as the feltbake program reads it: an object, its JSON, or a preset's name. Models are not baked here. */
export type Config = Record<string, unknown> | string;

/** A URL, or the file itself. */
export type FileSource = string | URL | Blob | ArrayBuffer | ArrayBufferView;
/** 8-bit sRGB with straight alpha, top row first, as an ImageData is. */
export interface Pixels { width: number; height: number; data: Uint8Array | Uint8ClampedArray }
/** Anything that the browser decodes. Node takes a PNG, or pixels. */
export type ImageSource = FileSource | Pixels | CanvasImageSource;

export interface JobOptions {
  /** By the names that the config gives them. It may also hold an image itself, as a data: URL. */
  images?: Record<string, ImageSource>;
  fonts?: Record<string, FileSource>;
  /** From 0 to 1. */
  onProgress?: (share: number) => void;
  signal?: AbortSignal;
}

export interface BakeOptions extends JobOptions {
  /** The names of those to compute; all by default. */
  maps?: string[];
  mips?: boolean;
  /** False leaves out the strays and the loft. */
  strands?: boolean;
  /** Coarser maps and fewer fibres, several times sooner. */
  draft?: boolean;
}

export interface BakedMap {
  /** As in a manifest, such as "R8G8B8A8_SRGB" or "R16_SFLOAT". */
  format: string;
  channels: number;
  width: number;
  height: number;
  layers: number;
  /** The values that 0 and 1 stand for in a PNG of it. */
  range: [number, number];
  /** Interleaved, layer by layer, top row first. Half floats are their bits. */
  data: Uint8Array | Uint16Array;
  /** `data`, and then its mips if they were asked for. */
  levels: (Uint8Array | Uint16Array)[];
}

/** All but the arrays are as in a manifest. */
export interface Bake {
  generator: string;
  config: Record<string, any>;
  material: Record<string, number | number[]>;
  materialExtras: Record<string, number>;
  seam: { lengthMm: number; centreline: [number, number, number][] };
  maps: Record<string, BakedMap>;
  /** One entry for each strand, three for its linear colour, and three for each of its points. */
  strays?: { pointCounts: Uint16Array; kinds: Uint8Array; widthsMm: Float32Array; colors: Float32Array; pointsMm: Float32Array };
  /** A point is 24 bytes, as in the loft's file. */
  loft?: { pointCounts: Uint8Array; points: Uint8Array };
}

/**
 * Bakes in a worker, to the bytes that the feltbake program gives. Text is lettered, and images are decoded, by the
 * browser, so a bake with either can differ a little. A bad config rejects with the program's message.
 */
export function bake(config: Config, options?: BakeOptions): Promise<Bake>;

/** As `feltbake export gltf`. The tier is `medium` by default. */
export function bakeGlb(config: Config, options?: JobOptions & { tier?: 'small' | 'medium' | 'full'; name?: string }): Promise<Uint8Array>;

/** Checks a config, and gives it with every key. */
export function resolveConfig(config: Config): Promise<Record<string, any>>;

export function presets(): Promise<{ name: string; description: string }[]>;

/** The last three are a decal's keys. */
export interface TextStyle { family?: string; color?: string; neededWidth?: number; weight?: number; arcDeg?: number; letterSpacing?: number }
/** Cut to its ink. The rest are shares of its width: its height, its capitals', and how far its centre lies above theirs. */
export interface Lettered { pixels: ImageData; tallness: number; capHeight: number; rise: number }

/** Text as a bake would letter it, for a live print. These three need a browser. */
export function letterText(text: string, style?: TextStyle): Lettered;
export function decodeImage(source: ImageSource, longestSide?: number): Promise<ImageData>;
/** The box round all that is not clear, if there is any. */
export function inkBox(pixels: ImageData): { left: number; top: number; width: number; height: number } | undefined;
