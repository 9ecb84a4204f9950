import { BufferGeometry, Color, InstancedMesh, Mesh, MeshPhysicalMaterial, Object3D, Object3DEventMap, SkinnedMesh, Texture, Vector3 } from 'three';

export interface FeltBallOptions {
  /** `auto` marches a near ball and draws a far one as an impostor. A swatch or a model is always shells; instances never are. */
  mode?: 'auto' | 'march' | 'impostor' | 'shells';
  /** For the `shells` mode: every four make one straight piece of a ray through the nap. 16 by default. */
  shells?: number;
  /** Whether to draw the stray fibres; true by default. */
  strays?: boolean;
  /** `high`, the default, draws the loft's fibres one by one. `standard` is for games and phones. */
  quality?: 'standard' | 'high';
}

export interface FeltBallLoadOptions extends FeltBallOptions {
  /**
   * Resolves as soon as a far ball can be drawn. The rest is fetched when the ball is first drawn
   * large enough to need it, and a `detail` event follows each arrival.
   */
  progressive?: boolean;
}

/** "#rrggbb", a CSS name, "rgb(…)", 0xrrggbb, three sRGB numbers from 0 to 1 or to 255, or a Color. */
export type FeltColor = string | number | [number, number, number] | Color;

/** What changes with no new bake. The keys are the config's, and may be nested as they are there. */
export interface Finish {
  'felt.color'?: FeltColor;
  /** Of the panel that holds -Z; null follows `felt.color`. */
  'felt.backColor'?: FeltColor | null;
  'seam.color'?: FeltColor;
  /** From new (0), through fluffed (0.5), to dead and bald (1). */
  'wear.amount'?: number;
  /** From 0 to 4: how much dirt the wear brings. */
  'wear.dirt'?: number;
  /** From 0 to 1: powder, on a ball of any wear. */
  'wear.dust'?: number;
  /** Of the dirt, the dust and the marks. */
  'wear.dirtColor'?: FeltColor;
  /** From dry (0) to soaked (1). */
  'wet.amount'?: number;
  felt?: { color?: FeltColor; backColor?: FeltColor | null };
  seam?: { color?: FeltColor };
  wear?: { amount?: number; dirt?: number; dust?: number; dirtColor?: FeltColor };
  wet?: { amount?: number };
}

/** As a decal's in a config. The texture's own shape gives the height. */
export interface Placement {
  panel?: 'front' | 'back' | 'both';
  xMm?: number;
  yMm?: number;
  /** 30 by default. */
  widthMm?: number;
  angleDeg?: number;
  opacity?: number;
}

/** The options can be changed at any time. */
interface Felt extends Required<FeltBallOptions> {
  /** What it, or its nearest instance, was last drawn with. */
  readonly drawnMode: NonNullable<FeltBallOptions['mode']>;
  /** In metres; half the side of a swatch or a model. */
  readonly radius: number;
  /** False for a swatch or a model. */
  readonly isBall: boolean;
  /** Changes these keys, on every instance. A bad key or value throws, and then nothing changes. */
  set(finish: Finish): this;
  /** The finish as it is now, of the ball or of one instance. */
  getFinish(index?: number): Finish;
  /**
   * Prints a texture, or moves it if it is printed already. It replaces a print with the same centre. There is room
   * for two. A null placement takes that print off, and a null texture takes all off. Set `needsUpdate` when it changes.
   */
  setPrint(texture: Texture | null, placement?: Placement | null): this;
  /** Leaves a scuff, and dust of `wear.dirtColor`, at a point of the world. A `strength` of 2 is two marks. Not for instances. */
  mark(point: Vector3, strength?: number): this;
  clearMarks(): this;
  /** In radians a second, in the world's frame. It blurs a ball, and does not turn it. */
  spin: Vector3;
  /** How long the shutter is open, in seconds: 1/120 by default. */
  shutter: number;
  /** In metres a second, in the world's frame. */
  readonly wind: Vector3;
  /** Call it once a frame, and the nap sways with the wind and with the object's own motion. */
  update(seconds: number): void;
  /** Fetches now all that a near ball needs. */
  loadDetail(): Promise<void>;
}

interface FeltEvents {
  /** More detail has arrived: draw again. */
  detail: object;
}

export interface FeltBall extends Felt {}
/** In metres, centred on its origin. Its material's `color` tints all of it; set() dyes the felt. */
export class FeltBall extends Mesh<BufferGeometry, MeshPhysicalMaterial, Object3DEventMap & FeltEvents> {
  private constructor();
  /** Takes it out of the scene. The textures are freed with the last ball that shares them. */
  dispose(): void;
}

export interface InstancedFeltBall extends Felt {}
/** Many balls in a few draw calls. Place them with `setMatrixAt`, and tint them with `setColorAt`. */
export class InstancedFeltBall extends InstancedMesh<BufferGeometry, MeshPhysicalMaterial, Object3DEventMap & FeltEvents> {
  private constructor();
  /** Gives one instance a finish of its own. */
  setAt(index: number, finish: Finish): this;
  /** And a spin, which is added to `spin`. */
  setSpinAt(index: number, spin: Vector3): this;
}

export interface SkinnedFelt extends Felt {}
/** A model's felt, which its bones and moving parts carry. */
export class SkinnedFelt extends SkinnedMesh<BufferGeometry, MeshPhysicalMaterial, Object3DEventMap & FeltEvents> {
  private constructor();
  dispose(): void;
}

/**
 * Loads a ball, a swatch or a model. Calls with the same folder share one set of textures.
 * @param url The folder that `feltbake export three` wrote, or a .json file at its top.
 */
export function loadFeltBall(url: string | URL, options?: FeltBallLoadOptions): Promise<FeltBall>;

/** As loadFeltBall(), with room for `count` instances. */
export function loadFeltBalls(url: string | URL, count: number, options?: FeltBallLoadOptions): Promise<InstancedFeltBall>;

/**
 * Adds the felt to `model` as a child, bound to its bones, and takes the model's own meshes off every layer.
 * @param model The file that was baked, as a loader gives it, in whatever pose that is, before any animation has moved it.
 */
export function coverWithFelt(url: string | URL, model: Object3D, options?: FeltBallOptions): Promise<SkinnedFelt>;
