// The studio look: soft lights in linear colour, shadowed by the baked ambient occlusion. The first
// light also casts shadows that move.
// The numbers that cite no source were tuned by eye, on skin.

uniform vec3 u_head_up; // from the chin towards the crown
uniform float u_roughness;
uniform sampler2D u_roughness_map;

const vec3 SKY = vec3(0.19, 0.21, 0.25);
const vec3 GROUND = vec3(0.125, 0.115, 0.11);
// Light from round the camera. It reaches whatever can be seen, such as teeth in an open mouth.
const vec3 FRONT_LIGHT = vec3(0.11, 0.11, 0.11);
// What the inside of a mouth or a fold gives back, in place of the light that it blocks.
const vec3 FLESH_BOUNCE = vec3(0.17, 0.14, 0.12);
// Light in a mouth has bounced off the lips and tongue. Without this tint, dim teeth look like metal.
const vec3 FLESH_TINT = vec3(1.25, 1.05, 0.88);
const vec3 LUMINANCE = vec3(0.2126, 0.7152, 0.0722);
// Some light comes back from the very surface, before it has taken on any colour.
const float SURFACE_HAZE = 0.06;
const float SKIN_REFLECTANCE = 0.035; // seen head on

// This and from_linear are least-squares fits to a gamma of 2.2. They are within one level in 255,
// and far cheaper than pow() on a software driver.
vec3 to_linear(vec3 srgb) {
    return srgb * srgb * (0.6071 + srgb * (0.6534 - 0.2661 * srgb));
}

vec3 from_linear(vec3 light) {
    // The root of a negative is undefined, and rounding can leave one in the dark.
    vec3 root = sqrt(max(light, 0.0));
    return 0.9802 * root + 0.0831 * sqrt(root) - 0.065 * light;
}

// Light above the knee is squeezed into what is left below 1. Clipping would turn lit skin yellow.
vec3 roll_off_highlights(vec3 light) {
    const float KNEE = 0.7;
    vec3 excess = max(light - KNEE, 0.0) / (1.0 - KNEE);
    return min(light, KNEE) + (1.0 - KNEE) * excess / (1.0 + excess);
}

// Wrapped diffuse. Light wanders under skin and comes out past the edge of the shadow, and it goes
// furthest in the skin's own hue.
vec3 soft_diffuse(float n_dot_l, vec3 hue) {
    vec3 wrap = 0.12 + 0.26 * hue * hue;
    vec3 lit = max(n_dot_l + wrap, 0.0) / (1.0 + wrap);
    vec3 darker_towards_shadow = mix(vec3(1.0), lit, 1.4 * wrap * (1.0 - lit));
    return lit * darker_towards_shadow;
}

// GGX (Walter et al. 2007), with Kelemen's visibility term. The halfway vector's cosines are
// needed only as squares, which saves finding it.
float specular(float n_dot_l, float n_dot_v, float l_dot_v, float roughness) {
    float l_dot_h_squared = 0.5 + 0.5 * l_dot_v;
    float sum = n_dot_l + n_dot_v;
    float n_dot_h_squared = sum * sum / (4.0 * l_dot_h_squared + 1e-6);

    float alpha = max(roughness * roughness, 0.01);
    float root_of_divisor = n_dot_h_squared * (alpha * alpha - 1.0) + 1.0;
    // The floor keeps a rim light from blowing out.
    float divisor = root_of_divisor * root_of_divisor * 4.0 * max(l_dot_h_squared, 0.47);
    return SKIN_REFLECTANCE * alpha * alpha * max(n_dot_l, 0.0) / divisor;
}

// The fraction of the surroundings that the surface can see.
float openness_of_surface(vec3 normal) {
#ifdef EYE
    // A baked shadow would turn with the eyeball, so the lids' shadows are laid on by direction.
    float height = dot(normal, u_head_up);
    float under_upper_lid = smoothstep(-0.05, 0.55, height);
    float over_lower_lid = smoothstep(0.35, 0.8, -height);
    return 0.85 - 0.55 * under_upper_lid - 0.25 * over_lower_lid;
#else
    return mix(0.12, 1.0, v_openness);
#endif
}

float visibility_of_light(int light, float openness, vec3 to_camera) {
#ifdef EYE
    // An eye lies in its socket, where no light from behind the head can reach.
    return openness * smoothstep(-0.3, 0.3, dot(u_light_direction[light], to_camera));
#else
    return v_light_visibility[light];
#endif
}

// Light that is blocked is partly made up by bounces, which take the surface's own colour.
vec3 gain_from_bounces(float visibility, vec3 albedo, float strength) {
    return 1.0 + (1.0 - visibility) * albedo * strength;
}

// The first light's reflection in a wet eye. It is drawn nearer to the middle than it should be,
// so that the lid does not cover it.
vec3 catch_light(vec3 normal, vec3 to_camera) {
    float from_center = distance(normal, normalize(u_light_direction[0] + 2.4 * to_camera));
    float spot = disc(from_center, 0.07, 0.012);
    float halo = 1.0 - smoothstep(0.0, 0.3, from_center);
    return u_light_color[0] * (2.5 * spot + 0.05 * halo);
}

vec3 studio(vec3 color, vec2 uv) {
    vec3 to_camera = normalize(u_camera - v_position);
    vec3 smooth_normal = normalize(v_normal);
    Bump detail = bump(smooth_normal, uv);
    vec3 normal = detail.normal;
    if (!gl_FrontFacing && dot(smooth_normal, to_camera) < 0.0) {
        smooth_normal = -smooth_normal;
        normal = -normal;
    }
    vec3 albedo = to_linear(clamp(color, 0.0, 1.0));
    albedo = mix(albedo, vec3(dot(albedo, LUMINANCE)), SURFACE_HAZE);
    vec3 hue = albedo / max(max(albedo.r, albedo.g), max(albedo.b, 1e-4));
    // The bottom of a wrinkle is lit by the skin round it.
    albedo *= detail.shade * gain_from_bounces(detail.shade, albedo, 0.6);
    float roughness = u_roughness;
#ifdef ROUGHNESS_MAP
    roughness *= texture(u_roughness_map, uv).g;
#endif

    float openness = openness_of_surface(smooth_normal);
    vec3 ambient = mix(GROUND, SKY, 0.5 + 0.5 * normal.y);
    float n_dot_v = dot(normal, to_camera);
    vec3 diffuse = mix(FLESH_BOUNCE, ambient, openness) + FRONT_LIGHT * max(n_dot_v, 0.0);
    diffuse *= smoothstep(-0.2, 0.4, openness) * gain_from_bounces(openness, albedo, 0.6);
    vec3 highlights = ambient * openness * (1.0 - roughness) * SKIN_REFLECTANCE * 2.0;
    for (int light = 0; light < LIGHTS; light++) {
        vec3 to_light = u_light_direction[light];
        float visibility = visibility_of_light(light, openness, to_camera);
#ifdef SHADOW
        if (light == 0) {
            // The shadow map outweighs the baked cone, which is left to darken creases a little.
            visibility = mix(visibility, 1.0, 0.4) * mix(0.1, 1.0, unshadowed(smooth_normal));
        }
#endif
        vec3 direct = u_light_color[light] * visibility;
        vec3 arriving = direct * gain_from_bounces(visibility, albedo, 0.35);
        float n_dot_l = dot(normal, to_light);
        diffuse += arriving * soft_diffuse(n_dot_l, hue);
#ifndef EYE
        highlights += direct * specular(n_dot_l, n_dot_v, dot(to_light, to_camera), roughness);
#endif
    }
#ifdef EYE
    highlights += catch_light(normal, to_camera);
#else
    diffuse *= mix(FLESH_TINT, vec3(1.0), smoothstep(0.25, 0.7, openness));
#endif
    return from_linear(roll_off_highlights(albedo * diffuse + highlights));
}
