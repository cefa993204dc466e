// Shared by both stages. The renderer puts the version and the variant's #defines before this:
//   MORPH    sum sparse blendshape deltas        SKIN      blend bones for each vertex
//   TEXTURE  multiply by u_texture               CUTOUT    discard by alpha
//   EYE      an eyeball                          IRIS      paint an iris on it
//   TOON     paint cartoon eyes                  LIGHTS    how many
//   and one of STUDIO, CLASSIC, NORMALS, HEAT, FLAT

uniform vec3 u_light_direction[MAX_LIGHTS]; // towards the light
uniform vec3 u_light_color[MAX_LIGHTS];     // linear
