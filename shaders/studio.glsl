// The studio look: soft lights in linear colour, shadowed by baked occlusion.

uniform vec3 u_camera;
uniform vec3 u_head_up;
uniform float u_roughness;

const vec3 SKY = vec3(0.30, 0.31, 0.35);
const vec3 GROUND = vec3(0.20, 0.16, 0.14);
const float REFLECTANCE = 0.035; // of skin, head on

// Here and in to_display, a least-squares fit to gamma 2.2: within a level of 255, and far cheaper than pow().
vec3 to_linear(vec3 srgb) {
    return srgb * srgb * (0.6071 + srgb * (0.6534 - 0.2661 * srgb));
}

// Highlights roll off instead of clipping, which would turn lit skin yellow.
vec3 to_display(vec3 light) {
    const float KNEE = 0.7;
    vec3 over = max(light - KNEE, 0.0) / (1.0 - KNEE);
    light = min(light, KNEE) + (1.0 - KNEE) * over / (1.0 + over);
    vec3 root = sqrt(light);
    return 0.9802 * root + 0.0831 * sqrt(root) - 0.065 * light;
}

// Light wanders under skin and comes out past the shadow's edge, furthest in the skin's own colour.
vec3 soft_diffuse(float facing, vec3 hue) {
    vec3 wrap = 0.12 + 0.38 * hue * hue;
    vec3 lit = max(facing + wrap, 0.0) / (1.0 + wrap);
    return lit * mix(vec3(1.0), lit, 1.4 * wrap * (1.0 - lit));
}

// GGX (Walter et al. 2007), with Kelemen's visibility and Schlick's Fresnel.
float specular(vec3 normal, vec3 to_light, vec3 to_camera, float roughness) {
    vec3 halfway = normalize(to_light + to_camera);
    float alpha = max(roughness * roughness, 0.01), along = dot(normal, halfway), glancing = max(dot(to_light, halfway), 0.4);
    float spread = alpha / (along * along * (alpha * alpha - 1.0) + 1.0);
    float edge = (1.0 - glancing) * (1.0 - glancing);
    float fresnel = REFLECTANCE + edge * edge * (1.0 - glancing);
    return spread * spread * fresnel * max(dot(normal, to_light), 0.0) / (4.0 * glancing * glancing);
}

vec3 studio(vec3 color) {
    vec3 albedo = to_linear(clamp(color, 0.0, 1.0));
    vec3 hue = albedo / max(max(albedo.r, albedo.g), max(albedo.b, 1e-4));
    vec3 to_camera = normalize(u_camera - v_position);
    vec3 normal = normalize(v_normal);
    if (!gl_FrontFacing && dot(normal, to_camera) < 0.0) {
        normal = -normal;
    }

#ifdef EYE
    // Baked shadow would turn with the eyeball, so the lids' shadow is laid on by direction.
    float height = dot(normal, u_head_up);
    float open = 0.85 - 0.55 * smoothstep(-0.05, 0.55, height) - 0.25 * smoothstep(0.35, 0.8, -height);
#else
    float open = mix(0.12, 1.0, v_open);
#endif
    // What is blocked is partly made up by bounces, which take the surface's colour.
    vec3 diffuse = mix(GROUND, SKY, 0.5 + 0.5 * normal.y) * open * (1.0 + (1.0 - open) * albedo * 1.3);
    vec3 shine = vec3(0.0);
    for (int light = 0; light < LIGHTS; light++) {
#ifdef EYE
        float visible = open * smoothstep(-0.3, 0.3, dot(u_light_direction[light], to_camera));
#else
        float visible = v_light_visibility[light];
        shine += u_light_color[light] * visible * specular(normal, u_light_direction[light], to_camera, u_roughness);
#endif
        vec3 reaching = u_light_color[light] * visible * (1.0 + (1.0 - visible) * albedo * 0.6);
        diffuse += reaching * soft_diffuse(dot(normal, u_light_direction[light]), hue);
    }
#ifdef EYE
    // A wet catch light, drawn towards the middle so that the lid does not cover it.
    float off_centre = distance(normal, normalize(u_light_direction[0] + 2.4 * to_camera));
    shine += u_light_color[0] * (2.5 * disc(off_centre, 0.07, 0.012) + 0.05 * (1.0 - smoothstep(0.0, 0.3, off_centre)));
#endif
    return to_display(albedo * diffuse + shine);
}
