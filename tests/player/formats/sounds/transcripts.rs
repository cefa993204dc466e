//! The words of the line in examples/, as subtitles and in other alphabets.

use crate::speech::line;
use crate::support::*;

const LINES: [&str; 3] = [
    "Maybe I could show you",
    "my best smile. But first,",
    "please bring me a blue umbrella.",
];

/// How firmly the lips are pressed in each frame.
fn lips(folder: &Folder, transcript: &str) -> Vec<f64> {
    folder.write("words", transcript);
    let arguments = format!("input.toml {} --transcript words --fps 100", line());
    folder.weights(&arguments).remove("mouthPressLeft").unwrap()
}

/// `{a}`, `{b}` and `{c}` stand for the three lines.
#[track_caller]
fn assert_close_as_plain_words_do(transcripts: &[&str]) {
    let folder = Folder::strip(&["jawOpen", "mouthPressLeft"], "");
    let closures = |transcript: &str| {
        let lips = lips(&folder, transcript);
        Vec::from_iter((1..lips.len()).filter(|&at| lips[at - 1] < 0.5 && lips[at] >= 0.5))
    };
    let expected = closures(&LINES.join("\n"));
    assert!(expected.len() >= 10);
    for transcript in transcripts {
        let [a, b, c] = LINES;
        let actual = closures(
            &transcript
                .replace("{a}", a)
                .replace("{b}", b)
                .replace("{c}", c),
        );
        let is_near = actual
            .iter()
            .zip(&expected)
            .all(|(a, b)| a.abs_diff(*b) <= 3);
        assert!(
            is_near && actual.len() == expected.len(),
            "{transcript}\n{actual:?}\n{expected:?}"
        );
    }
}

#[test]
fn subtitles_give_only_their_spoken_words() {
    assert_close_as_plain_words_do(&[
        "1\r\n00:00:00,000 --> 00:00:02,500\r\n[music] BOB: <b>{a}</b>\r\n\r\n\
         2\r\n00:00:02,500 --> 00:00:05,000\r\n{\\pos(1,2)}- Pam: {b} (bumps\r\nmap)\r\n\r\n\
         3\r\n00:00:05,000 --> 00:00:07,500\r\n♪ pop music ♪ ♪ {c} ♪\r\n",
        "WEBVTT - my map\nKind: captions\n\nSTYLE\n::cue(b) { color: plum }\n\n\
         problem\n00:00.000 --> 00:02.500 position:0%\n<v Bob Membery>{a}&nbsp;&nbsp;</v>\n\n\
         NOTE maybe move\nmy map\n\n\
         map-bump\n00:02.500 --> 00:07.500\n<c.purple>{b}</c><00:05.000> {c}\n",
        "0:00:00.000,0:00:02.500\n>> BOB: {a}\n\n0:00:02.500,0:00:07.500\n{b}[br]{c}\n",
        "[Script Info]\nTitle: My map\n[Events]\n\
         Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text\n\
         Dialogue: 0,0:00:02.50,0:00:07.50,Main,Bob,0,0,0,,{b}\\N{\\b1\\blur2}{c}\n\
         Comment: 0,0:00:00.00,0:00:02.50,Main,Bob,0,0,0,,maybe move my map\n\
         Dialogue: 0,0:00:00.00,0:00:02.50,Main,Bob,0,0,0,,{a}\n\
         Dialogue: 1,0:00:00.00,0:00:02.50,Main,Bob,0,0,0,,{\\bord0}{a}\n",
        "<?xml version='1.0'?><tt xmlns='http://www.w3.org/ns/ttml'>\
         <head><metadata>My map problem</metadata></head><body><div>\
         <p begin='0s' end='2.5s'><span>{a}</span></p><p begin='2.5s' end='7s'>{b}<br/>{c}</p>\
         </div></body></tt>",
        "[ar:Bob Membery]\n[00:02.50]{b}\n[00:00.00]{a}\n[00:05.00]<00:05.00>{c}\n",
        "00:00,000 --> 00:02,500 X1:40 X2:600 {a}\n00:02,500 --> 00:07,500 {b} {c}\n",
    ]);
}

#[test]
fn a_recognisers_results_give_each_word_once() {
    assert_close_as_plain_words_do(&[
        r#"{"text": "{a} {b} {c}", "segments": [{"temperature": 0, "text": "{a}"}]}"#,
        r#"{"segments": [{"text": "{a} {b}", "words": [{"text": "Maybe"}]}, {"text": "{c}"}]}"#,
        r#"{"jobName": "my map", "results": {"transcripts": [{"transcript": "{a} {b} {c}"}]}}"#,
        r#"{"events": [{"id": 1}, {"segs": [{"utf8": "{a}"}, {"utf8": " {b} {c}"}]}]}"#,
        r#"[{"text": "[Music]", "start": 0}, {"text": "{a} {b} {c}", "start": 0.2}]"#,
        "[00:00.000 --> 00:02.500]  {a}\n[00:02.500 --> 00:07.500]  {b} {c}\n",
        "from\tto\tmy words\n0\t2500\t{a}\n2500\t7500\t{b} {c}\n",
    ]);
}

#[test]
fn captions_that_scroll_or_grow_give_each_word_once() {
    let srt = |cues: &[(f64, &str)]| {
        let cue = |pair: &[(f64, &str)]| {
            format!(
                "00:00:{:06.3} --> 00:00:{:06.3}\n{}\n\n",
                pair[0].0, pair[1].0, pair[0].1
            )
        };
        cues.windows(2).map(cue).collect::<String>()
    };
    assert_close_as_plain_words_do(&[
        &srt(&[
            (0.0, " \n{a}"),
            (2.49, "{a}\n "),
            (2.5, "{a}\n{b}"),
            (4.99, "{b}"),
            (5.0, "{b}\n{c}"),
            (7.5, ""),
        ]),
        &srt(&[
            (0.0, "{a}"),
            (1.0, "{a}"),
            (2.5, "{b}"),
            (4.0, "{b}"),
            (5.0, "{c}"),
            (6.0, "{c}"),
            (7.5, ""),
        ]),
        &srt(&[
            (0.0, "Maybe"),
            (1.0, "{a}"),
            (2.5, "my best"),
            (4.0, "{b}"),
            (5.0, "{b}\n{c}"),
            (7.5, ""),
        ]),
        &srt(&[(0.0, "{a}"), (2.5, "{a} {b}"), (5.0, "{b} {c}"), (7.5, "")]),
        &srt(&[
            (0.0, "{a}…"),
            (2.5, "{a}\n{b}"),
            (5.0, "My best smile, but first\n{c}"),
            (7.5, ""),
        ]),
        "00:00,000 --> 00:02,000\n{a}\n\n00:02,500 --> 00:04,500\n{a}\n{b}\n\n\
         00:05,000 --> 00:07,500\n{b}\n{c}\n",
    ]);
}

#[test]
fn prose_keeps_its_asides_but_not_its_directions() {
    assert_close_as_plain_words_do(&[
        "Maybe I could show you (my best smile). But first: please bring me a *blue* umbrella.",
        "BOB: [bumps map] {a} (mumbles)\nSpeaker 2: {b} *mumbling* {c}",
        "<speak><prosody pitch='medium'>{a}<break time='1ms'/>{b} {c}</prosody></speak>",
    ]);
}

#[test]
fn another_alphabet_closes_the_lips_as_latin_letters_do() {
    assert_close_as_plain_words_do(&[
        "Мейби ай куд шоу ю май бест смайл. Бат фёрст, плиз бринг ми э блу амбрелла.",
        "メイビー アイ クッド ショー ユー マイ ベスト スマイル。バット ファースト、プリーズ ブリング ミー ア ブルー アンブレラ。",
        "메이비 아이 쿠드 쇼 유 마이 베스트 스마일. 벗 허스트, 플리즈 브링 미 어 블루 엄브렐라.",
    ]);
}

#[test]
fn a_file_with_no_words_to_find_is_refused() {
    let folder = Folder::strip(&["jawOpen"], "");
    let arguments = format!("check input.toml {} --transcript words", line());
    folder.write("words", "<tt><body><p>Maybe</body></tt>");
    folder.fails(&arguments, &["words", "not well-formed"]);
    folder.write("words", r#"{"events": []}"#);
    folder.fails(&arguments, &["words", "no `text`"]);
    for (encoding, words) in [
        (encoding_rs::WINDOWS_1251, "Мама и папа дома"),
        (encoding_rs::SHIFT_JIS, "ぱぱも ままも バスに"),
    ] {
        folder.write("words", encoding.encode(words).0);
        folder.fails(&arguments, &["words", "old encoding", "UTF-8"]);
    }
    folder.write(
        "words",
        encoding_rs::WINDOWS_1252
            .encode("Ça a déjà été réglé là-bas, à côté.")
            .0,
    );
    folder.run(&arguments);
}
