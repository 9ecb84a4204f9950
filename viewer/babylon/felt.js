// An example host for the shader library. It draws a ball in Babylon.js, lit by the scene's directional, point and
// hemispheric lights. It reads the folder from `feltbake export three --tier medium`, and needs WebGL 2.
// It leaves out the ribbons, the live finish and shadows, which docs/shaders.md describes.
/* global BABYLON */

const LIGHT_COUNT = 3;

// This replaces the library's host.glsl. Lights are in the ball's frame, in millimetres.
const HOST = `#include "light.glsl"
uniform vec4 uLightSource[LIGHT_COUNT];  // A position (w = 1), or the direction toward the light (w = 0).
uniform vec4 uLightIrradiance[LIGHT_COUNT];
uniform vec3 uUp, uSky, uGround;
Light hostLight(int i, vec3 position) {
  return Light(normalize(uLightSource[i].xyz - position * uLightSource[i].w), uLightIrradiance[i].rgb, 0.0);
}
vec3 hostAmbient(vec3 N) { return mix(uGround, uSky, 0.5 + 0.5 * dot(N, uUp)); }
vec3 hostReflection(vec3 R, float roughness, vec3 ambient) { return ambient; }
vec4 hostOutput(vec4 color) { return vec4(pow(color.rgb / max(color.a, 1e-4), vec3(1.0 / 2.2)), 1.0) * color.a; }`;

/**
 * Loads a map from an image in which its channels are stacked vertically.
 * @param {URL} folder
 * @param {{file: string, width: number, height: number, layers: number, channels: number, isSrgb: boolean, mapping: string}} map
 * @param {BABYLON.Scene} scene
 */
async function loadMap(folder, { file, width, height, layers, channels, isSrgb, mapping }, scene) {
  const image = await createImageBitmap(await (await fetch(new URL(file, folder))).blob());
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(width, image.height).getContext('2d'));
  context.drawImage(image, 0, 0);
  const grey = context.getImageData(0, 0, width, image.height).data;
  const texels = width * height * layers;
  const rgba = new Uint8Array(4 * texels).map((_, i) => (i % 4 < channels ? grey[4 * (i % 4 * texels + (i >> 2))] : 255));
  const { TEXTUREFORMAT_RGBA: format, TEXTURE_LINEAR_LINEAR_MIPNEAREST: filter, TEXTURETYPE_UNSIGNED_BYTE: type } = BABYLON.Constants;
  const texture = layers > 1
    ? new BABYLON.RawTexture2DArray(rgba, width, height, layers, format, scene, true, false, filter)
    : new BABYLON.RawTexture(rgba, width, height, format, scene, true, false, filter, type, 0, isSrgb);
  const wrap = (/** @type {boolean} */ repeats) => (repeats ? BABYLON.Texture.WRAP_ADDRESSMODE : BABYLON.Texture.CLAMP_ADDRESSMODE);
  return Object.assign(texture, { wrapU: wrap(mapping !== 'octahedral'), wrapV: wrap(mapping === 'tile') });
}

/**
 * Sets the uniforms that follow the camera and the lights.
 * @param {BABYLON.Effect} effect
 * @param {BABYLON.Mesh} ball
 */
function bindScene(effect, ball) {
  const { Vector3, Color3 } = BABYLON;
  const scene = ball.getScene();
  const camera = /** @type {BABYLON.Camera} */ (scene.activeCamera);
  // The library's frame is right-handed and in millimetres. Babylon multiplies matrices from left to right.
  const worldFromBall = BABYLON.Matrix.Scaling(0.001, 0.001, scene.useRightHandedSystem ? 0.001 : -0.001).multiply(ball.getWorldMatrix());
  const ballFromWorld = worldFromBall.clone().invert();
  const point = (/** @type {BABYLON.Vector3} */ world) => Vector3.TransformCoordinates(world, ballFromWorld).asArray();
  const direction = (/** @type {BABYLON.Vector3} */ world) => Vector3.TransformNormal(world, ballFromWorld).normalize();
  effect.setMatrix('uClipFromObject', worldFromBall.multiply(scene.getTransformMatrix()));
  effect.setFloat4('uEye', ...point(camera.globalPosition), 1);
  effect.setFloat2('uPixelMm', 0, 2 * Math.tan(camera.fov / 2) / scene.getEngine().getRenderHeight());

  const lamps = ball.lightSources.filter((light) => light instanceof BABYLON.ShadowLight);
  const sources = [];
  const irradiances = [];
  for (let i = 0; i < LIGHT_COUNT; i += 1) {
    const lamp = lamps[i];
    const isDistant = lamp instanceof BABYLON.DirectionalLight;
    const falloff = !lamp || isDistant ? 1 : 1 / Vector3.DistanceSquared(lamp.getAbsolutePosition(), ball.absolutePosition);
    if (!lamp) sources.push(0, 1, 0, 0);
    else sources.push(...(isDistant ? [...direction(lamp.direction.negate()).asArray(), 0] : [...point(lamp.getAbsolutePosition()), 1]));
    irradiances.push(...(lamp?.diffuse.scale(lamp.intensity * falloff) ?? Color3.Black()).asArray(), 0);
  }
  effect.setArray4('uLightSource', sources).setArray4('uLightIrradiance', irradiances);
  const sky = ball.lightSources.find((light) => light instanceof BABYLON.HemisphericLight);
  effect.setVector3('uUp', direction(sky?.direction ?? Vector3.Up()));
  effect.setColor3('uSky', sky?.diffuse.scale(sky.intensity) ?? Color3.Black());
  effect.setColor3('uGround', sky?.groundColor.scale(sky.intensity) ?? Color3.Black());
}

/**
 * Adds a ball to the scene, in metres, and returns its mesh.
 * @param {string} url The export's folder, with a slash at the end.
 * @param {BABYLON.Scene} scene
 */
export async function loadFeltBall(url, scene) {
  const folder = new URL(url, document.baseURI);
  const text = async (/** @type {string} */ path) => (await fetch(new URL(path, folder))).text();
  const { name, shaders, defines, maps, sizeMm } = JSON.parse(await text('feltball.json'));
  /** @type {Record<string, string>} */
  const sources = { 'host.glsl': HOST };
  await Promise.all(shaders.map(async (/** @type {string} */ path) => {
    if (path.startsWith('shaders/')) sources[path.slice('shaders/'.length)] = await text(path);
  }));
  // Only these of the export's defines are needed without a live finish or spin.
  const header = [...defines.filter((/** @type {string} */ define) => /^(MATERIAL|EXTRAS|OCTAHEDRAL|LOFT|DYE_MAP)\b/.test(define)), `LIGHT_COUNT ${LIGHT_COUNT}`, 'HIGH']
    .map((define) => `#define ${define}\n`).join('');
  /** @type {(file: string) => string} */
  const expand = (file) => sources[file].replace(/^#include "(.*)"$/gm, (_, included) => {
    const guard = `INCLUDED_${included.replace('.', '_')}`;
    return `#ifndef ${guard}\n#define ${guard}\n${expand(included)}\n#endif`;
  });
  // The quad's corners go in Babylon's `position` attribute.
  const program = (/** @type {string} */ file) => expand(file).replace('\n', `\n${header}`).replaceAll('aCorner', 'position');

  const material = new BABYLON.ShaderMaterial(name, scene, { vertexSource: program('quad.vert'), fragmentSource: program('march.frag') }, {
    attributes: ['position'],
    uniforms: ['uClipFromObject', 'uEye', 'uPixelMm', 'uLightSource', 'uLightIrradiance', 'uUp', 'uSky', 'uGround'],
    needAlphaBlending: true,
  });
  Object.assign(material, { alphaMode: BABYLON.Constants.ALPHA_PREMULTIPLIED_PORTERDUFF, backFaceCulling: false, forceDepthWrite: true });
  await Promise.all(Object.entries(maps).map(async ([sampler, map]) => material.setTexture(sampler, await loadMap(folder, map, scene))));
  const level = (/** @type {string} */ sampler) => Math.log2(maps[sampler].width);
  material.setVector4('uMapLevels', BABYLON.Vector4.FromArray(['uColorMap', 'uReliefMap', 'uSurfaceMap', 'uGuideMap'].map(level)));
  material.setVector2('uNapSize', new BABYLON.Vector2(level('uNapLayers'), maps.uNapLayers.layers - 1));
  material.setFloat('uLayerCount', maps.uNapLayers.layers - 1).setFloat('uLoftShare', 0).setVector2('uLens', new BABYLON.Vector2(0, 1));

  // A plane of size 2 has the corners (±1, ±1) that quad.vert expects. Its bounds must be the ball's.
  const ball = Object.assign(BABYLON.MeshBuilder.CreatePlane(name, { size: 2 }, scene), { material });
  const reach = BABYLON.Vector3.One().scale(0.0006 * sizeMm);
  ball.buildBoundingInfo(reach.negate(), reach);
  ball.onBeforeDrawObservable.add(() => bindScene(material.getEffect(), ball));
  return ball;
}
