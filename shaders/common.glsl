// What both stages share. The renderer puts the version and the variant's #defines before this.
//
//   MORPH    Add the blendshapes' deltas.
//   SKIN     Blend bones for each vertex, in place of u_model.
//   TEXTURE  Multiply the colour by u_texture.
//   CUTOUT   Discard where alpha is low.
//   EYE      Light the surface as an eyeball.
//   IRIS     Paint an iris on it.
//   TOON     Paint cartoon eyes.
//   LIGHTS   The number of lights in use.
//
// One of STUDIO, CLASSIC, NORMALS, HEAT and FLAT says how the surface is shaded.

uniform vec3 u_light_direction[MAX_LIGHTS]; // towards the light
uniform vec3 u_light_color[MAX_LIGHTS];     // linear
