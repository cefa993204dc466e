//! MikuMikuDance, whose shapes are named in Japanese. `*` is a side (L, Right) or nothing.

use crate::facs::conventions::row::*;

pub static MMD: Convention = Convention {
    name: "MMD",
    markers: &["まばたき", "口角"], // Text unique to its names.
    min_rows: 3,                    // Without a marker, this many rows must match.
    extends: None,
    rows: &[
        // Blink, and the left and the right wink.
        arkit("まばたき", EyeBlink),
        arkit("ウィンク２", EyeBlink).on(Side::Left),
        arkit("ウィンク２右", EyeBlink).on(Side::Right),
        arkit("ｳｨﾝｸ２右", EyeBlink).on(Side::Right),
        // Winks with a smiling eye, then smiling, startled and half-shut eyes.
        unit("ウィンク", WINK).second_choice().on(Side::Left),
        unit("ウィンク右", WINK).second_choice().on(Side::Right),
        unit("笑い", CHEEK_RAISER).roughly(0.4),
        arkit("びっくり", EyeWide),
        unit("じと目", LID_TIGHTENER).roughly(0.7),
        // Troubled, raised, angry and lowered brows.
        arkit("困る*", BrowInnerUp),
        arkit("上*", BrowOuterUp),
        arkit("怒り*", BrowDown),
        arkit("下*", BrowDown).second_choice(),
        // Corners up, two grins, corners down, a wide mouth, and the tongue out.
        arkit("口角上げ*", MouthSmile),
        arkit("にやり*", MouthSmile).second_choice(),
        unit("にっこり", LIP_CORNER_PULLER).roughly(1.0),
        arkit("口角下げ*", MouthFrown),
        arkit("口横広げ", MouthStretch),
        arkit("ぺろっ", TongueOut),
        // The vowels, and closed lips.
        viseme("あ", Viseme::Aa),
        viseme("い", Viseme::I),
        viseme("う", Viseme::U),
        viseme("え", Viseme::E),
        viseme("お", Viseme::O),
        viseme("ん", Viseme::Pp),
    ],
};
