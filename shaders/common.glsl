// What both stages share. The renderer puts the version and the variant's #defines before this.
//
//   MORPH          Add the blendshapes' deltas.
//   SKIN           Blend bones for each vertex, in place of u_model.
//   TEXTURE        Multiply the colour by u_texture.
//   NORMAL_MAP     Tilt the normal by u_normal_map.
//   ROUGHNESS_MAP  Multiply the roughness by u_roughness_map.
//   WRINKLES       Add the wrinkle maps that show.
//   SHADOW         Shadow the first light by u_shadow_map.
//   CUTOUT         Discard where alpha is low.
//   EYE            Light the surface as an eyeball.
//   IRIS           Paint an iris on it.
//   TOON           Paint cartoon eyes.
//   LIGHTS         The number of lights in use.
//
// One of STUDIO, CLASSIC, NORMALS, HEAT and FLAT says how the surface is shaded.

uniform vec3 u_light_direction[MAX_LIGHTS]; // towards the light
uniform vec3 u_light_color[MAX_LIGHTS];     // linear
uniform vec2 u_midline; // the X where the right half of the face ends, and the left begins

// Gives 0 on the right half of the face and 1 on the left, with a smooth step between.
float leftness_of(vec3 rest_position) {
    return smoothstep(u_midline.x, u_midline.y, rest_position.x);
}
