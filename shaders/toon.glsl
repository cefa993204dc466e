// Flat cartoon eyes, painted in layers. One eye is described, with X outward, and mirrored for the other.
// The layout is 6 by 4.5, and an eye is 2 wide.

uniform vec4 u_toon_layout;  // from texture coordinates: scale, then offset
uniform vec4 u_toon_lid[2];  // left, right: the heights of the inner corner, outer corner, upper lid and lower lid
uniform vec4 u_toon_brow[2]; // the heights of the inner and outer end, the arch, the shift inward
uniform vec2 u_toon_gaze[2];
uniform vec3 u_toon_color[3]; // iris, ink, brow

const vec2 EYE_CENTER = vec2(1.42, -0.55);

// The height at `x` of a quadratic Bezier from (-1, ends.x) to (1, ends.y), then its slope and its parameter there.
// `middle` is the height at t = 1/2, and `lean` is the control point's X. `roundness` fills its shoulders out.
vec3 bezier(float x, vec2 ends, float middle, float lean, float roundness) {
    x = clamp(x, -1.0, 1.0);
    float stretch = mix(1.0, 3.0 * x * x, roundness);
    x = mix(x, x * x * x, roundness);
    // x(t) = -2 lean t^2 + 2 (1 + lean) t - 1, solved in the form that survives lean = 0.
    float t = (x + 1.0) / (1.0 + lean + sqrt((1.0 + lean) * (1.0 + lean) - 2.0 * lean * (x + 1.0)));
    float control = 2.0 * middle - 0.5 * (ends.x + ends.y);
    vec2 halves = vec2(mix(ends.x, control, t), mix(control, ends.y, t));
    return vec3(mix(halves.x, halves.y, t), stretch * (halves.y - halves.x) / (1.0 + lean - 2.0 * lean * t), t);
}

// How far a point is above a curve, measured square to it.
float above(vec2 point, vec3 curve) {
    return (point.y - curve.x) * inversesqrt(1.0 + curve.y * curve.y);
}

// How far a point is from a curve: from its tangent, or from an end once the foot of the perpendicular is past that.
float from_curve(vec2 point, vec3 curve, vec2 ends) {
    vec2 touch = vec2(clamp(point.x, -1.0, 1.0), curve.x), along = normalize(vec2(1.0, curve.y));
    vec2 foot = touch + along * dot(point - touch, along);
    return distance(point, abs(foot.x) < 1.0 ? foot : foot.x < 0.0 ? vec2(-1.0, ends.x) : vec2(1.0, ends.y));
}

float ellipse(vec2 point, vec2 radii) {
    return (length(point / radii) - 1.0) * min(radii.x, radii.y);
}

// Paints over a premultiplied colour wherever `outside`, a distance, is negative.
void paint(inout vec4 canvas, vec3 color, float outside, float pixel) {
    canvas = mix(canvas, vec4(color, 1.0), clamp(0.5 - outside / pixel, 0.0, 1.0));
}

// The sclera, iris, pupil and highlights, before the lids cut them out. `screen` is not mirrored.
vec3 eyeball(vec2 screen, vec2 gaze, float under_lid, float pixel) {
    vec4 ball = vec4(1.0, 0.99, 0.96, 1.0);
    vec2 point = screen - gaze * vec2(0.42, 0.3) - vec2(0.0, 0.02);
    vec2 radii = vec2(0.55 - 0.05 * abs(gaze.x), 0.7);
    float iris = ellipse(point, radii);
    paint(ball, u_toon_color[1], iris, pixel);
    paint(ball, u_toon_color[0] * 0.62, iris + 0.05, pixel);
    paint(ball, u_toon_color[0] * 1.25, max(iris + 0.05, -ellipse(point - vec2(0.0, 0.42), radii * vec2(1.3, 0.95))), pixel);
    paint(ball, u_toon_color[1], ellipse(point, radii * (0.12 + u_pupil)), pixel);
    paint(ball, ball.rgb * vec3(0.8, 0.83, 0.93), under_lid - 0.17, pixel);
    paint(ball, vec3(1.0), ellipse(point - vec2(-0.2, 0.22), vec2(0.14, 0.17)), pixel);
    paint(ball, vec3(1.0), ellipse(point - vec2(0.2, -0.3), vec2(0.06, 0.065)), pixel);
    return ball.rgb;
}

// Premultiplied sRGB.
vec4 toon_eyes(vec2 uv) {
    vec2 place = uv * u_toon_layout.xy + u_toon_layout.zw;
    float pixel = 0.5 * length(fwidth(place)) + 0.5 * max(fwidth(place.x), fwidth(place.y));
    int side = place.x > 0.0 ? 0 : 1;
    vec2 point = vec2(abs(place.x), place.y) - EYE_CENTER;
    vec4 lid = u_toon_lid[side], brow = u_toon_brow[side], canvas = vec4(0.0);

    // An open lid leans; a shut one must not, or the two would not meet.
    float openness = smoothstep(0.0, 0.9, lid.z - lid.w);
    vec3 upper = bezier(point.x, lid.xy, lid.z, -0.1 * openness, 0.4 * openness);
    vec3 lower = bezier(point.x, lid.xy, lid.w, 0.1 * openness, 0.4 * openness);
    float sclera = abs(point.y) - 1.5 * (1.0 - 0.35 * point.x * point.x);
    float opening = max(max(above(point, upper), -above(point, lower)), max(sclera, abs(point.x) - 1.0));
    vec2 screen = vec2((point.x + 0.1) * (side == 0 ? 1.0 : -1.0), point.y);
    paint(canvas, eyeball(screen, u_toon_gaze[side], -above(point, upper), pixel), opening, pixel);

    // The upper line swells outward, and ends in a flick.
    paint(canvas, u_toon_color[1], from_curve(point, lower, lid.xy) - 0.032, pixel);
    float weight = 0.04 + 0.075 * sin(3.14159 * pow(upper.z, 1.35) * 0.9);
    paint(canvas, u_toon_color[1], from_curve(point, upper, lid.xy) - weight, pixel);
    vec2 flick = point - vec2(0.97, lid.y), reach = vec2(0.3, mix(0.0, 0.17, openness));
    float along = clamp(dot(flick, reach) / dot(reach, reach), 0.0, 1.0);
    paint(canvas, u_toon_color[1], length(flick - along * reach) - 0.075 * (1.0 - 0.85 * along), pixel);

    // The brow lies between two curves that share their ends, and is thickest towards the nose.
    vec2 on_brow = vec2((point.x + brow.w - 0.08) / 1.05, point.y);
    float middle = 0.5 * (brow.x + brow.y) + brow.z;
    vec3 top = bezier(on_brow.x, brow.xy, middle + 0.1, -0.3, 0.0);
    vec3 bottom = bezier(on_brow.x, brow.xy, middle - 0.08, -0.3, 0.0);
    bool is_between = abs(on_brow.x) < 1.0 && on_brow.y < top.x && on_brow.y > bottom.x;
    float edge = min(from_curve(on_brow, top, brow.xy), from_curve(on_brow, bottom, brow.xy));
    paint(canvas, u_toon_color[2], (is_between ? -edge : edge) - mix(0.12, 0.025, top.z), pixel);
    return canvas;
}
