//! The examples and the manual say only what works.

use crate::support::*;

#[test]
fn every_example_loads_without_a_warning() {
    let examples = files_in(&repository("examples"), "toml");
    assert!(examples.len() >= 5);
    examples.iter().for_each(|example| {
        assert_eq!(
            Folder::new().run(&format!("check {}", example.display())).1,
            ""
        )
    });
}

/// A block is a whole scene if it loads a mesh, and is otherwise added to the bundled head. Files
/// are the examples'.
#[test]
fn every_toml_block_in_the_manual_loads() {
    let mut count = 0;
    for page in files_in(&repository("docs"), "md")
        .into_iter()
        .chain([repository("README.md")])
    {
        for block in std::fs::read_to_string(&page)
            .unwrap()
            .split("```toml\n")
            .skip(1)
            .map(|rest| rest.split_once("```").unwrap().0)
        {
            let quoted = |name| format!("\"{}", repository(name).display()).replace('\\', "/");
            let block = block
                .replace("\"examples/", &(quoted("examples") + "/"))
                .replace("\"data\"", &(quoted("data") + "\""));
            let is_whole = block.contains("[[mesh]]") || block.contains("[toon_eyes");
            let folder = Folder::head(&block);
            if is_whole {
                folder.write("input.toml", &block);
            }
            println!("{}:\n{block}", page.display());
            folder.run("check");
            count += 1;
        }
    }
    assert!(count >= 10);
}

/// Every key of the schema must be in the manual.
#[test]
fn the_schema_is_current_and_the_manual_covers_it() {
    let schema = Folder::new().run("schema").0;
    assert!(
        schema == std::fs::read_to_string(repository("docs/input.schema.json")).unwrap(),
        "run `player schema > docs/input.schema.json`"
    );
    let manual: String = files_in(&repository("docs"), "md")
        .iter()
        .map(|page| std::fs::read_to_string(page).unwrap())
        .collect();
    let schema: serde_json::Value = serde_json::from_str(&schema).unwrap();
    let tables = schema["definitions"]
        .as_object()
        .unwrap()
        .values()
        .chain([&schema])
        .filter_map(|table| table["properties"].as_object());
    for key in tables.flat_map(|table| table.keys()) {
        assert!(
            [format!("`{key}`"), format!("[{key}]"), format!("[{key}.")]
                .iter()
                .any(|form| manual.contains(form)),
            "the manual lacks `{key}`"
        );
    }
}

#[test]
fn completions_know_the_commands() {
    assert!(
        Folder::new()
            .run("completions bash")
            .0
            .contains("--skip-existing")
    );
}
