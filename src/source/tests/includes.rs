//! Finding files and following their includes.

use std::fs;
use std::path::Path;

use super::*;

fn write(folder: &Path, files: &[(&str, &str)]) {
    for (name, includes) in files {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, format!("(include: [{includes}])")).unwrap();
    }
}

/// The file names of a level's own files, in order.
fn load(level: &Path) -> Result<Vec<String>, Error> {
    let bundle = Bundle::open(level)?;
    let own: Vec<_> = bundle.files().filter(|file| !bundle.name(*file).starts_with("levels/")).collect();
    let mut problems = Problems::default();
    for file in &own {
        bundle.parse::<Sample>(*file, &mut problems);
    }
    problems.finish(&bundle)?;
    Ok(own
        .iter()
        .map(|file| Path::new(bundle.name(*file)).file_name().unwrap().display().to_string())
        .collect())
}

#[test]
fn includes_come_first_and_once() {
    let folder = tempfile::tempdir().unwrap();
    write(
        folder.path(),
        &[
            ("main.ron", r#""my parts/é.ron", "my parts\\b.ron""#),
            ("my parts/é.ron", r#""b.ron", "../c.ron""#),
            ("my parts/b.ron", r#""c.ron""#),
            ("c.ron", ""),
        ],
    );
    assert_eq!(load(&folder.path().join("main")).unwrap(), ["c.ron", "b.ron", "é.ron", "main.ron"]);
    let bundle = Bundle::open(folder.path().join("main.ron")).unwrap();
    assert_eq!(bundle.files().filter_map(|file| bundle.path(file)).count(), 4);
    let copy: Bundle = ron::from_str(&ron::to_string(&bundle).unwrap()).unwrap();
    assert!(bundle.files().chain([bundle.tuning()]).all(|file| copy.text(file) == bundle.text(file)));
}

#[test]
fn cycles_and_missing_files_are_reported_together() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), &[("main.ron", r#""parts.ron", "prats.ron""#), ("parts.ron", r#""main.ron""#)]);
    let error = load(&folder.path().join("main.ron")).unwrap_err();
    assert_mentions(
        &error,
        &["include cycle", "parts.ron:1:12", "main.ron:1:25", "did you mean \"parts.ron\"?"],
    );
}

#[test]
fn a_level_cannot_read_outside_its_folder() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), &[("private.ron", ""), ("level/main.ron", "")]);
    let private = folder.path().join("private.ron");
    let mut ways = vec!["../private.ron", "a/../../private.ron", private.to_str().unwrap()];
    #[cfg(unix)]
    std::os::unix::fs::symlink(&private, folder.path().join("level/link.ron")).unwrap();
    ways.extend(cfg!(unix).then_some("link.ron"));
    for way in ways {
        write(folder.path(), &[("level/main.ron", &format!("{way:?}"))]);
        assert_mentions(
            &load(&folder.path().join("level/main.ron")).unwrap_err(),
            &["outside the level's folder"],
        );
    }
}

#[test]
fn too_much_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    for index in 0..300 {
        write(folder.path(), &[(&format!("{index}.ron"), &format!("\"{}.ron\"", index + 1))]);
    }
    assert_mentions(&load(&folder.path().join("0.ron")).unwrap_err(), &["at most 256 files"]);
    fs::write(folder.path().join("big.ron"), vec![b' '; limits::FILE_BYTES + 1]).unwrap();
    assert_mentions(&load(&folder.path().join("big.ron")).unwrap_err(), &["limit of 4 MiB"]);
}

#[test]
fn every_spelling_of_a_shipped_level_finds_it() {
    for name in shipped::levels() {
        let number = name.split('-').next().unwrap();
        for spelling in [name, number, &format!("levels/{name}.ron")] {
            assert_eq!(shipped::level_called(spelling), Some(name));
        }
    }
    assert_mentions(&Bundle::open("no-such-level").unwrap_err(), &["no file or shipped level"]);
}

#[test]
fn a_bundle_for_others_names_no_folder() {
    let bundle = Bundle::shipped("levels/01-dawn.ron").unwrap().without_folders();
    let names: Vec<_> = bundle.files().map(|file| bundle.name(file)).collect();
    assert!(names.ends_with(&["enemies.ron", "01-dawn.ron"]), "{names:?}");
}

#[test]
fn unsaved_text_is_read_in_place_of_files_that_may_not_exist() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path().canonicalize().unwrap();
    write(&folder, &[("saved.ron", "")]);
    let texts = [
        ("new.ron", r#"(include: ["saved.ron"])"#),
        ("saved.ron", r#"(include: ["b.ron"])"#),
        ("b.ron", "(size: 2)"),
    ];
    let unsaved = texts.map(|(name, text)| (folder.join(name), text.to_owned())).into();
    let bundle = Bundle::open_unsaved(&folder.join("new.ron"), &unsaved).unwrap();
    let on_disk =
        bundle.files().filter_map(|file| Some((bundle.path(file)?.to_owned(), bundle.text(file).to_owned())));
    assert_eq!(on_disk.collect::<Unsaved>(), unsaved);
}
