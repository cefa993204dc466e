// Paints an eye on a plain eyeball that looks along +Z at rest.

uniform vec3 u_eye_center;
uniform vec4 u_iris;   // sRGB, and the sine of its angular radius
uniform float u_pupil; // its radius, as a share of the iris's

// 1 inside a circle and 0 outside, with an edge at least a pixel wide.
float disc(float distance, float radius, float softness) {
    float edge = max(softness, 0.7 * fwidth(distance));
    return 1.0 - smoothstep(radius - edge, radius + edge, distance);
}

vec3 paint_eye(vec3 rest) {
    vec3 direction = normalize(rest - u_eye_center);
    vec2 spot = direction.xy / u_iris.w;
    float radius = length(spot) + 2.0 * max(-direction.z, 0.0) / u_iris.w;

    // Fibres run outward; light that enters from above collects in the lower half.
    float angle = atan(spot.y, spot.x + 1e-6);
    float fibres = sin(angle * 23.0 + 2.0 * sin(angle * 7.0)) * sin(angle * 37.0 + radius * 4.0);
    vec3 iris = u_iris.rgb * (1.05 + 0.12 * fibres - 0.3 * spot.y);
    iris = mix(iris, iris * vec3(1.25, 1.12, 0.8), disc(radius, u_pupil + 0.15, 0.18));
    iris *= mix(0.35, 1.0, disc(radius, 0.92, 0.12));
    iris = mix(iris, vec3(0.03), disc(radius, u_pupil, 0.03));

    vec3 sclera = mix(vec3(0.93, 0.80, 0.78), vec3(0.97, 0.96, 0.95), smoothstep(0.1, 0.7, direction.z));
    return mix(sclera, iris, disc(radius, 1.0, 0.035));
}
