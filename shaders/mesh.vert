// Blendshapes, then linear blend skinning. src/deform/blend.rs is the same on the CPU.

in vec3 a_position;
in vec3 a_normal;
in vec4 a_sky;    // the mean open direction, and the open share of the sky
in vec3 a_rest;   // the position before any deformation, even on the CPU path
in vec2 a_uv;
in vec4 a_color;
in ivec4 a_lists; // first and end of this vertex's deltas, then of its influences
in float a_heat;

uniform mat4 u_view_projection;
uniform mat4 u_model;      // the one bone of a rigid mesh
uniform vec2 u_midline;    // the X where the right half of the face ends, and where the left begins
uniform float u_move_step; // the length that 1 stands for in a packed delta

uniform isampler2D u_deltas;    // xyz: 20 bits of position over 12 of normal; w: the target
uniform sampler2D u_influences; // x: the bone's first texel in u_pose; y: its weight
uniform sampler2D u_pose;       // each target's left and right weight, then three rows for each bone

out vec3 v_position;
out vec3 v_normal;
out vec3 v_rest;
out vec2 v_uv;
out vec4 v_color;
out float v_open;
out float v_light_visibility[LIGHTS];

ivec2 texel(int index) {
    return ivec2(index & ((1 << ROW_BITS) - 1), index >> ROW_BITS);
}

void morph(inout vec3 position, inout vec3 normal) {
    float leftness = smoothstep(u_midline.x, u_midline.y, a_position.x);
    vec3 move = vec3(0.0), turn = vec3(0.0);
    for (int index = a_lists.x; index < a_lists.y; index++) {
        ivec4 delta = texelFetch(u_deltas, texel(index), 0);
        vec2 sides = texelFetch(u_pose, texel(delta.w), 0).xy;
        float weight = mix(sides.y, sides.x, leftness);
        move += weight * vec3(delta.xyz >> TURN_BITS);
        turn += weight * vec3((delta.xyz << (32 - TURN_BITS)) >> (32 - TURN_BITS));
    }
    position += move * u_move_step;
    normal += turn * TURN_STEP;
}

mat4x3 skin() {
    mat3x4 rows = mat3x4(0.0);
    for (int index = a_lists.z; index < a_lists.w; index++) {
        vec2 influence = texelFetch(u_influences, texel(index), 0).xy;
        for (int row = 0; row < 3; row++) {
            rows[row] += influence.y * texelFetch(u_pose, texel(int(influence.x) + row), 0);
        }
    }
    return transpose(rows);
}

// The inverse transpose, up to a positive factor.
mat3 normal_matrix(mat3 m) {
    mat3 cofactors = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
    return dot(m[0], cofactors[0]) < 0.0 ? -cofactors : cofactors;
}

void main() {
    vec3 position = a_position, normal = a_normal;
#ifdef MORPH
    morph(position, normal);
#endif
#ifdef SKIN
    mat4x3 model = skin();
#else
    mat4x3 model = mat4x3(u_model);
#endif
    mat3 turn = normal_matrix(mat3(model));
    v_position = model * vec4(position, 1.0);
    v_normal = normalize(turn * normal);
    v_rest = a_rest;
    v_uv = a_uv;
#ifdef HEAT
    v_color = vec4(a_heat);
#else
    v_color = a_color;
#endif
    gl_Position = u_view_projection * vec4(v_position, 1.0);

    // The open sky is taken as a cone round its mean direction; a light fades as it leaves the cone.
    vec3 cone_axis = normalize(turn * a_sky.xyz);
    float cone_edge = sqrt(max(1.0 - a_sky.w, 0.0));
    v_open = a_sky.w;
    for (int light = 0; light < LIGHTS; light++) {
        float inside = dot(cone_axis, u_light_direction[light]) - cone_edge;
        v_light_visibility[light] = smoothstep(-0.65, 0.25, inside) * smoothstep(0.0, 0.5, a_sky.w);
    }
}
