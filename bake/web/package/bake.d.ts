/** A config as the feltbake program reads it: an object, its JSON, or a preset's name. The package does not bake models. */
export type Config = Record<string, unknown> | string;

/** A URL, or the file itself. */
export type FileSource = string | URL | Blob | ArrayBuffer | ArrayBufferView;
/** 8-bit sRGB with straight alpha, top row first, as in an ImageData. */
export interface Pixels { width: number; height: number; data: Uint8Array | Uint8ClampedArray }
/** Any image that the browser can decode. Under Node, it must be a PNG or pixels. */
export type ImageSource = FileSource | Pixels | CanvasImageSource;

export interface JobOptions {
  /** The images, under the names that the config uses. A config can also contain an image as a data: URL. */
  images?: Record<string, ImageSource>;
  fonts?: Record<string, FileSource>;
  /** Receives the fraction that is done, from 0 to 1. If it throws, the job stops and rejects with that error. */
  onProgress?: (fraction: number) => void;
  /** Aborting rejects the job at once, whether it is loading files, queued or running. */
  signal?: AbortSignal;
}

export interface BakeOptions extends JobOptions {
  /** The names of the maps to compute. The default is all of them. */
  maps?: string[];
  /** Whether to compute each map's mip levels. */
  mips?: boolean;
  /** False leaves out the fibre curves: the strays (a few long fibres) and the loft (the sparse, loose fibres above the felt). */
  strands?: boolean;
  /** Bakes coarser maps and fewer fibres, which is several times faster. */
  draft?: boolean;
}

export interface BakedMap {
  /** The format's name in a manifest, such as "R8G8B8A8_SRGB" or "R16_SFLOAT". */
  format: string;
  channels: number;
  width: number;
  height: number;
  layers: number;
  /** The values that 0 and 1 represent in a PNG of this map. */
  range: [number, number];
  /** The texels, with channels interleaved, layer by layer and top row first. Half floats are stored as their 16 bits. */
  data: Uint8Array | Uint16Array;
  /** `data`, followed by its mips if they were requested. */
  levels: (Uint8Array | Uint16Array)[];
}

/** Every field except the arrays is the same as in a manifest. */
export interface Bake {
  generator: string;
  config: Record<string, any>;
  material: Record<string, number | number[]>;
  materialExtras: Record<string, number>;
  seam: { lengthMm: number; centreline: [number, number, number][] };
  maps: Record<string, BakedMap>;
  /** The arrays have one entry for each strand (one fibre), except `colors` (linear RGB for each strand) and `pointsMm` (XYZ for each point). */
  strays?: { pointCounts: Uint16Array; kinds: Uint8Array; widthsMm: Float32Array; colors: Float32Array; pointsMm: Float32Array };
  /** A point is 24 bytes, as in the loft's file. */
  loft?: { pointCounts: Uint8Array; points: Uint8Array };
}

/**
 * Bakes in a worker, and gives the same bytes as the feltbake program. The browser renders text and decodes images,
 * so a bake with either can differ a little. A bad config rejects with the program's message. With no config, it bakes the default ball.
 */
export function bake(config?: Config, options?: BakeOptions): Promise<Bake>;

/** Returns the .glb that `feltbake export gltf` would write. The tier, which limits the file's size, is `medium` by default. */
export function bakeGlb(config?: Config, options?: JobOptions & { tier?: 'small' | 'medium' | 'full'; name?: string }): Promise<Uint8Array>;

/** Returns the files that `feltbake export textures` would write, by name. They follow glTF's conventions by default. */
export function bakeTextures(config?: Config, options?: JobOptions & { for?: 'unity' | 'unreal' | 'gltf'; name?: string }): Promise<Record<string, Uint8Array>>;

/** Returns the files that `feltbake export usd` would put in its .usdz, by name, starting with the root layer. */
export function bakeUsd(config?: Config, options?: JobOptions & { tier?: 'small' | 'medium' | 'full'; name?: string }): Promise<Record<string, Uint8Array>>;

/** Checks a config, and returns it with every key filled in. */
export function resolveConfig(config?: Config): Promise<Record<string, any>>;

/**
 * Says where the app serves the package's baker.wasm and worker.js, for bundlers that do not copy them. A relative URL is
 * resolved against the page; under Node, it can be a file's path. A key that is left out keeps its value. Call this before baking.
 */
export function configure(urls: { wasmUrl?: string | URL; workerUrl?: string | URL }): void;

/** Lists the presets that the package can bake. */
export function presets(): Promise<{ name: string; description: string }[]>;

/** `weight` is a CSS font weight, `arcDeg` is the angle that bent text spans, `letterSpacing` is in ems, and `neededWidth` is in pixels. */
export interface TextStyle { family?: string; color?: string; neededWidth?: number; weight?: number; arcDeg?: number; letterSpacing?: number }
/**
 * Rendered text, cropped to its ink. The numbers are fractions of its width: `tallness` is its height, `capHeight` is the
 * height of a capital letter, and `rise` is how far its centre lies above the centre of the capitals.
 */
export interface Lettered { pixels: ImageData; tallness: number; capHeight: number; rise: number }

/** Renders text as a bake would, for use with `setPrint()`, which prints on a ball without a new bake. It needs a browser. */
export function letterText(text: string, style?: TextStyle): Lettered;
/** Decodes an image to 8-bit sRGB with straight alpha, shrunk if a side exceeds `maxSide` (4096 by default). It needs a browser. */
export function decodeImage(source: ImageSource, maxSide?: number): Promise<ImageData>;
/** Returns the bounding box of the pixels that are not fully transparent, if there are any. */
export function inkBox(pixels: ImageData): { left: number; top: number; width: number; height: number } | undefined;
