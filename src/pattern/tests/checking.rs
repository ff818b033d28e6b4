use super::*;

#[test]
fn one_run_reports_every_mistake_with_its_place() {
    let error = compile(
        r#""flower(petals, speed = 8)": [Ring(count: "petal + 1", bullet: "neddle")],
"main": [Run("flowr(3)"),
Run("flower"),
Run("flower(1, 2, 3)"),
Run("flower(1, sped = 2)"),
Fan(count: -3, width: 2),
Wait("2 * (1 + "),
Rnig(count: "sine(3)", speed: Aim(3), life: 31),
Turn(over: "1 / 0"), Fire(of: Wait(1))]"#,
    );
    assert_mentions(
        error.err(),
        &[
            "1:45",
            "did you mean `petals`?",
            "did you mean `needle`?",
            "2:14",
            "did you mean `flower`?",
            "needs a value for `petals`",
            "4:19",
            "too many values",
            "did you mean `speed`?",
            "`Fan` needs `spread`",
            "`Fan` has no `width`",
            "6:12",
            "from 0 to 65536, not -3",
            "7:16",
            "did you mean `Ring`?",
            "did you mean `sin`?",
            "only a heading can be aimed",
            "from 0 to 30, not 31",
            "either `to` or `by`",
            "`of` takes",
        ],
    );
}

#[test]
fn mistakes_of_form_say_how_to_write_it() {
    for (patterns, cause) in [
        (r#""main": [Wait(rank)]"#, "goes in quotes"),
        (r#""main": [Wait("1 / 0")]"#, "divided by zero"),
        (r#""main": [Repeat(2, [Let("a", 1)]), Wait("a")]"#, "unknown variable `a`"),
        (r#""main": [Let("a b", 1)]"#, "a variable's name"),
        (r#""main": [], "a(x, x)": []"#, "two parameters"),
        (r#""main": [], "main(x)": []"#, "same name"),
        (r#""main": [Wait("min(1)")]"#, "takes 2"),
        (&format!(r#""main": [Wait("{}1")]"#, "(".repeat(100_000)), "at most 200 terms"),
    ] {
        assert_mentions(compile(patterns).err(), &["level.ron:1:", cause]);
    }
}

#[test]
fn what_is_sure_to_run_away_is_refused_before_play() {
    for (patterns, cause) in [
        (r#""main": [Forever([Fire(then: [Wait(1)])])]"#, "never waits"),
        (r#""main": [Every(0, [Run("a")])], "a": [Fire()]"#, "never waits"),
        (r#""main": [Fire(of: Fire(then: [Forever([Turn(by: 1)])]))]"#, "never waits"),
        (r#""main": [Fire(), Run("a"), Wait(1)], "a": [Repeat(2, [Run("main")])]"#, "runs itself again"),
    ] {
        assert_mentions(compile(patterns).err(), &["level.ron:1:", cause]);
    }
    compile(r#""main": [Forever([Run("a")])], "a": [Run("b"), Run("a")], "b": [Wait(1)]"#).unwrap();
}
