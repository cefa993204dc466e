// Flat cartoon eyes, painted in layers from signed distances, which are negative inside a shape.
//
// The whole layout is 6 wide and 4.5 high, with its origin in the middle. One eye is described,
// with X running outward from -1 to 1, and is mirrored for the other. All shapes were tuned by eye.

uniform vec2 u_toon_uv_scale; // these two take a texture coordinate into the layout
uniform vec2 u_toon_uv_offset;
uniform vec3 u_toon_iris_color;
uniform vec3 u_toon_ink_color;
uniform vec3 u_toon_brow_color;
// These three have the left eye's values, and then the right's.
uniform vec4 u_toon_lid[2];  // heights: xy of the inner and outer corner, zw of the two lids
uniform vec4 u_toon_brow[2]; // xy: the heights of the inner and outer end; z: arch; w: shift inward
uniform vec2 u_toon_gaze[2];

const vec2 EYE_CENTER = vec2(1.42, -0.55);

// A picture in premultiplied sRGB, at one pixel.
struct Canvas {
    vec4 color;
    float pixel_size;
};

// Paints a shape over the canvas, with an edge that is one pixel wide.
void paint(inout Canvas canvas, vec3 color, float signed_distance) {
    float coverage = clamp(0.5 - signed_distance / canvas.pixel_size, 0.0, 1.0);
    canvas.color = mix(canvas.color, vec4(color, 1.0), coverage);
}

// Roughly the signed distance to an ellipse round the origin.
float ellipse(vec2 point, vec2 radii) {
    return (length(point / radii) - 1.0) * min(radii.x, radii.y);
}

// A curve from (-1, end_heights.x) to (1, end_heights.y), as it is at the pixel's own X.
struct Curve {
    vec2 end_heights;
    float height;
    float slope;
    float progress; // from 0 at the inner end to 1 at the outer
};

// A quadratic Bezier, whose height half-way along is `middle` and whose control point has the X
// `lean`. `roundness`, from 0 to 1, fills its shoulders out.
Curve curve_at(float x, vec2 end_heights, float middle, float lean, float roundness) {
    x = clamp(x, -1.0, 1.0);
    float warp_slope = mix(1.0, 3.0 * x * x, roundness);
    x = mix(x, x * x * x, roundness);

    // This solves x = -2 lean t^2 + 2 (1 + lean) t - 1, in the form that survives lean = 0.
    float discriminant = (1.0 + lean) * (1.0 + lean) - 2.0 * lean * (x + 1.0);
    // Rounding can take x just below -1, and pow() is undefined for the negative t that would give.
    float t = max(x + 1.0, 0.0) / (1.0 + lean + sqrt(discriminant));

    // De Casteljau's construction gives both the point and the tangent.
    float control_height = 2.0 * middle - 0.5 * (end_heights.x + end_heights.y);
    float inner = mix(end_heights.x, control_height, t);
    float outer = mix(control_height, end_heights.y, t);
    float slope = warp_slope * (outer - inner) / (1.0 + lean - 2.0 * lean * t);
    return Curve(end_heights, mix(inner, outer, t), slope, t);
}

// How far a point is above a curve, measured square to it.
float height_above(vec2 point, Curve curve) {
    return (point.y - curve.height) * inversesqrt(1.0 + curve.slope * curve.slope);
}

// The distance to the curve's tangent, or to an end where the nearest point would lie past that.
float distance_to(vec2 point, Curve curve) {
    vec2 on_curve = vec2(clamp(point.x, -1.0, 1.0), curve.height);
    vec2 tangent = normalize(vec2(1.0, curve.slope));
    vec2 nearest = on_curve + tangent * dot(point - on_curve, tangent);
    if (nearest.x <= -1.0) {
        nearest = vec2(-1.0, curve.end_heights.x);
    } else if (nearest.x >= 1.0) {
        nearest = vec2(1.0, curve.end_heights.y);
    }
    return distance(point, nearest);
}

// The whole eyeball, before the lids cut it out. Both eyes look the same way and catch the same
// light, so `unmirrored` has X running to the right for both.
vec3 eyeball(vec2 unmirrored, vec2 gaze, float depth_under_lid, float pixel_size) {
    const vec3 SCLERA = vec3(1.0, 0.99, 0.96);
    const vec3 LID_SHADOW = vec3(0.8, 0.83, 0.93);
    const vec3 WHITE = vec3(1.0);

    vec2 point = unmirrored - gaze * vec2(0.42, 0.3) - vec2(0.0, 0.02);
    vec2 radii = vec2(0.55 - 0.05 * abs(gaze.x), 0.7);
    float outline = ellipse(point, radii);
    float iris = outline + 0.05;
    float upper_iris = ellipse(point - vec2(0.0, 0.42), radii * vec2(1.3, 0.95));
    float lower_crescent = max(iris, -upper_iris);
    float pupil = ellipse(point, radii * (0.12 + u_pupil_radius));
    float large_highlight = ellipse(point - vec2(-0.2, 0.22), vec2(0.14, 0.17));
    float small_highlight = ellipse(point - vec2(0.2, -0.3), vec2(0.06, 0.065));

    Canvas ball = Canvas(vec4(SCLERA, 1.0), pixel_size);
    paint(ball, u_toon_ink_color, outline);
    paint(ball, u_toon_iris_color * 0.62, iris);
    paint(ball, u_toon_iris_color * 1.25, lower_crescent);
    paint(ball, u_toon_ink_color, pupil);
    paint(ball, ball.color.rgb * LID_SHADOW, depth_under_lid - 0.17);
    paint(ball, WHITE, large_highlight);
    paint(ball, WHITE, small_highlight);
    return ball.color.rgb;
}

// The signed distance to the part of the eyeball that shows. However wide the lids open, that
// stays within a rounded outline.
float eye_opening(vec2 point, Curve upper_lid, Curve lower_lid) {
    float between_lids = max(height_above(point, upper_lid), -height_above(point, lower_lid));
    float within_outline = abs(point.y) - 1.5 * (1.0 - 0.35 * point.x * point.x);
    float between_corners = abs(point.x) - 1.0;
    return max(between_lids, max(within_outline, between_corners));
}

// The signed distance to the lash at the outer corner. It tapers, and rises as the eye opens.
float outer_lash(vec2 point, float corner_height, float openness) {
    vec2 from_root = point - vec2(0.97, corner_height);
    vec2 root_to_tip = vec2(0.3, mix(0.0, 0.17, openness));
    float progress = clamp(dot(from_root, root_to_tip) / dot(root_to_tip, root_to_tip), 0.0, 1.0);
    return length(from_root - progress * root_to_tip) - 0.075 * (1.0 - 0.85 * progress);
}

// `outward` is the direction of the eye's X on the screen: 1 or -1.
void paint_eye(inout Canvas canvas, vec2 point, vec4 lid, vec2 gaze, float outward) {
    // Open lids lean and fill out. Shut ones must not, or the two would not meet.
    float openness = smoothstep(0.0, 0.9, lid.z - lid.w);
    Curve upper = curve_at(point.x, lid.xy, lid.z, -0.1 * openness, 0.4 * openness);
    Curve lower = curve_at(point.x, lid.xy, lid.w, 0.1 * openness, 0.4 * openness);

    vec2 unmirrored = vec2((point.x + 0.1) * outward, point.y);
    vec3 ball = eyeball(unmirrored, gaze, -height_above(point, upper), canvas.pixel_size);
    paint(canvas, ball, eye_opening(point, upper, lower));

    // The upper line swells towards the outer corner.
    float upper_thickness = 0.04 + 0.075 * sin(3.14159 * pow(upper.progress, 1.35) * 0.9);
    paint(canvas, u_toon_ink_color, distance_to(point, lower) - 0.032);
    paint(canvas, u_toon_ink_color, distance_to(point, upper) - upper_thickness);
    paint(canvas, u_toon_ink_color, outer_lash(point, lid.y, openness));
}

// A brow lies between two curves that share their ends. It is thickest towards the nose.
void paint_brow(inout Canvas canvas, vec2 eye_point, vec4 brow) {
    vec2 point = vec2((eye_point.x + brow.w - 0.08) / 1.05, eye_point.y);
    float middle = 0.5 * (brow.x + brow.y) + brow.z;
    Curve top = curve_at(point.x, brow.xy, middle + 0.1, -0.3, 0.0);
    Curve bottom = curve_at(point.x, brow.xy, middle - 0.08, -0.3, 0.0);

    float to_edge = min(distance_to(point, top), distance_to(point, bottom));
    bool is_inside = abs(point.x) < 1.0 && point.y < top.height && point.y > bottom.height;
    float thickening = mix(0.12, 0.025, top.progress);
    paint(canvas, u_toon_brow_color, (is_inside ? -to_edge : to_edge) - thickening);
}

// Both eyes and brows at a texture coordinate, in premultiplied sRGB.
vec4 toon_eyes(vec2 uv) {
    vec2 in_layout = uv * u_toon_uv_scale + u_toon_uv_offset;
    vec2 pixel_span = fwidth(in_layout);
    float pixel_size = 0.5 * length(pixel_span) + 0.5 * max(pixel_span.x, pixel_span.y);
    // The size is a divisor, and would be 0 on a triangle whose corners share one coordinate.
    pixel_size = max(pixel_size, 1e-6);

    bool is_left_eye = in_layout.x > 0.0;
    int side = is_left_eye ? 0 : 1;
    vec2 point = vec2(abs(in_layout.x), in_layout.y) - EYE_CENTER;
    Canvas canvas = Canvas(vec4(0.0), pixel_size);
    paint_eye(canvas, point, u_toon_lid[side], u_toon_gaze[side], is_left_eye ? 1.0 : -1.0);
    paint_brow(canvas, point, u_toon_brow[side]);
    return canvas.color;
}
