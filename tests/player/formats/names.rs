//! Rigs in each naming convention.

use std::collections::BTreeMap;

use crate::support::*;

/// The targets whose weight is not 0 with these arguments.
fn moved(folder: &Folder, arguments: &str) -> BTreeMap<String, f64> {
    let columns = folder.weights(arguments).into_iter();
    columns
        .map(|(name, values)| (name, values[0]))
        .filter(|(_, weight)| *weight != 0.0)
        .collect()
}

fn at_full(names: &str) -> BTreeMap<String, f64> {
    names
        .split(' ')
        .map(|name| (name.to_owned(), 1.0))
        .collect()
}

struct Case {
    convention: &'static str,
    score: &'static str,
    /// The targets that the score sets to 1, and those of the rig that it leaves alone.
    driven: &'static str,
    others: &'static str,
}

const CASES: [Case; 13] = [
    Case {
        convention: "FACS names",
        score: "27+33+46",
        driven: "MouthStretch CheekBlow Wink",
        others: "JawDrop LipStretcher CheekPuff EyesClosed",
    },
    Case {
        convention: "Character Creator",
        score: "4+10+23",
        driven: "Brow_Drop_L Mouth_Up_Upper_L Mouth_Tighten_L",
        others: "Mouth_Press_L Mouth_Roll_Out_Upper_L",
    },
    Case {
        convention: "Daz Genesis",
        score: "20+17",
        driven: "G8__facs_bs_MouthStretchLeft_div2 G8__facs_bs_MouthShrugLower_div2",
        others: "G8__facs_bs_MouthSmileWidenLeft",
    },
    Case {
        convention: "MetaHuman",
        score: "1+12+28",
        driven: "brow_raiseIn_L mouth_cornerPull_left mouth_lowerLipRollIn_L",
        others: "mouth_cornersUp_L mouth_lowerLipRollOut_L",
    },
    Case {
        convention: "Meta",
        score: "8+22",
        driven: "lipsToward lipFunneler_LB lipFunneler_LT lipFunneler_RB lipFunneler_RT",
        others: "lipSuck_LB",
    },
    Case {
        convention: "SRanipal",
        score: "15+18",
        driven: "Mouth_Sad_Left Mouth_Sad_Right Mouth_Pout",
        others: "Eye_Frown Eye_Left_Blink",
    },
    Case {
        convention: "Unified Expressions",
        score: "12+17",
        driven: "MouthCornerPullLeft MouthRaiserLower",
        others: "MouthSmileLeft MouthRaiserUpper BrowPinchLeft",
    },
    Case {
        convention: "VRoid",
        score: "45+27",
        driven: "Fcl_EYE_Close_L Fcl_EYE_Close_R Fcl_MTH_A",
        others: "Fcl_EYE_Close Fcl_MTH_Close",
    },
    Case {
        convention: "MMD",
        score: "45+12+27",
        driven: "まばたき 口角上げ あ",
        others: "ウィンク 笑い い",
    },
    Case {
        convention: "MB-Lab",
        score: "12+43",
        driven: "x_mouthSmile_max x_eyeClosedL_max",
        others: "x_mouthSmile_min x_eyeClosedL_min",
    },
    Case {
        convention: "Rocketbox",
        score: "35+38",
        driven: "HB_05_MouthDeflated HB_14_NosetrilInflated",
        others: "HB_13_NosetrilDeflated",
    },
    Case {
        convention: "VALID",
        score: "L12+27",
        driven: "skin.LsmileClose_h skin.MouthOpen_h teeth.t_MouthOpen_h",
        others: "skin.RsmileClose_h skin.LsmileOpen_h",
    },
    Case {
        convention: "Preston Blair visemes",
        score: "27",
        driven: "mouth_AI",
        others: "mouth_MBP mouth_FV mouth_L mouth_O",
    },
];

#[test]
fn each_convention_is_recognised_and_drives_only_the_right_targets() {
    for Case {
        convention,
        score,
        driven,
        others,
    } in CASES
    {
        let names: Vec<&str> = driven.split(' ').chain(others.split(' ')).collect();
        let folder = Folder::strip(&names, "");
        assert_eq!(
            moved(&folder, &format!("--set {score}=1")),
            at_full(driven),
            "{convention}"
        );
        assert!(
            folder.run("check").0.contains(&format!("{convention} (")),
            "{convention}"
        );
    }
}

#[test]
fn a_whole_emotion_is_used_where_the_rig_lacks_its_units() {
    let folder = Folder::strip(
        &["face_happy", "Fcl_ALL_Sorrow", "brow_angry", "mouthSmile"],
        "",
    );
    assert_eq!(moved(&folder, "--set happy=1"), at_full("face_happy"));
    assert_eq!(moved(&folder, "--set sad=1"), at_full("Fcl_ALL_Sorrow"));
    assert!(moved(&folder, "--set anger=1").is_empty());

    let finer = Folder::strip(&["face_happy", "mouthSmile", "cheekSquint"], "");
    assert_eq!(
        moved(&finer, "--set happy=1"),
        at_full("mouthSmile cheekSquint")
    );
}

#[test]
fn a_rig_with_visemes_speaks_with_them() {
    let folder = Folder::strip(&["viseme_aa", "viseme_PP", "viseme_I", "jawOpen"], "");
    folder.write("cues.tsv", "0\tD\n1\tA\n2\tB\n3\tX\n");
    for (time, viseme) in [(0.5, "viseme_aa"), (1.5, "viseme_PP"), (2.5, "viseme_I")] {
        let mut weights = moved(&folder, &format!("cues.tsv --from {time}"));
        weights.remove("time");
        assert_eq!(weights, at_full(viseme));
    }
}

#[test]
fn teeth_follow_the_skin_unless_they_are_set_themselves() {
    let folder = Folder::strip(&["skin.Shout", "teeth.t_Shout"], "");
    assert_eq!(
        moved(&folder, "--set skin.Shout=1"),
        at_full("skin.Shout teeth.t_Shout")
    );
    assert_eq!(
        moved(&folder, "--set skin.Shout=1 --set teeth.t_Shout=0"),
        at_full("skin.Shout")
    );
}

#[test]
fn a_shape_under_two_spellings_plays_once() {
    let folder = Folder::strip(&["A38_Mouth_Smile_Left", "Mouth_Smile_L"], "");
    assert_eq!(moved(&folder, "--set AU12=1").len(), 1);
}

#[test]
fn a_target_does_not_turn_an_eyeball_that_turns_already() {
    let folder = Folder::strip(
        &["AU_61"],
        "[[eye]]\nside = 'left'\nmesh = 'strip'\npivot = [0, 0, 0]",
    );
    let weights = folder.weights("--set AU61=1");
    assert_eq!((weights["AU_61"][0], weights["gaze_yaw"][0]), (0.0, 30.0));
}
