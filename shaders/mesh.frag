// Finds the surface's colour, then shades it. Colours are sRGB until a shading says otherwise.

in vec3 v_position;
in vec3 v_normal;
in vec3 v_rest;
in vec2 v_uv;
in vec4 v_color;
in float v_open;
in float v_light_visibility[LIGHTS];

uniform vec4 u_color;
uniform vec2 u_alpha; // the texture's alpha below which nothing is drawn, and how much of it blends
uniform sampler2D u_texture;

out vec4 o_color;

#include "iris.glsl"
#include "toon.glsl"
#include "studio.glsl"

// Grey where nothing moves, then blue, red and yellow.
vec3 heat_color(float heat) {
    vec3 color = mix(vec3(0.75), vec3(0.2, 0.35, 0.95), smoothstep(0.0, 0.08, heat));
    color = mix(color, vec3(0.95, 0.2, 0.15), smoothstep(0.08, 0.55, heat));
    return mix(color, vec3(1.0, 0.92, 0.3), smoothstep(0.55, 1.0, heat));
}

void main() {
    vec4 surface = v_color;
#ifdef TEXTURE
    // A sharper level than usual: coarse ones bleed the background of an atlas into its seams.
    surface *= texture(u_texture, v_uv, -1.0);
#endif
#ifdef CUTOUT
    if (surface.a < u_alpha.x) {
        discard;
    }
#endif
    vec3 color = surface.rgb * u_color.rgb;
#ifdef IRIS
    color = paint_eye(v_rest);
#endif
    float alpha = u_color.a * mix(1.0, surface.a, u_alpha.y);
#ifdef TOON
    vec4 eyes = toon_eyes(v_uv);
    color = eyes.rgb + color * alpha * (1.0 - eyes.a);
    alpha += eyes.a * (1.0 - alpha);
    color /= max(alpha, 1e-4);
#endif

#if defined(STUDIO)
    color = studio(color);
#elif defined(CLASSIC)
    color *= dot(v_normal, vec3(0.8, 0.7, 0.6));
#elif defined(NORMALS)
    color = 0.5 + 0.5 * normalize(v_normal);
#elif defined(HEAT)
    color = heat_color(v_color.x) * (0.45 + 0.55 * abs(dot(normalize(v_normal), normalize(u_camera - v_position))));
#endif
    o_color = vec4(clamp(color, 0.0, 1.0) * alpha, alpha);
}
