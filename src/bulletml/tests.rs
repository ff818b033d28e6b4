use crate::source::Error;

fn import(xml: &[u8]) -> Result<String, Error> {
    super::import("a.xml", xml, None)
}

fn top(body: &str) -> String {
    format!("<bulletml>\n<action label=\"top\">{body}</action></bulletml>")
}

#[test]
fn the_result_reads_like_the_original() {
    let xml = r#"<?xml version="1.0" ?>
<!DOCTYPE bulletml SYSTEM "bulletml.dtd">
<bulletml xmlns="http://www.asahi-net.or.jp/~cs8k-cyu/bulletml">
  <action label="top1">
    <repeat><times>8+$rank*12</times><action>
      <fireRef label="seed"><param>(0-$rand)*-.5</param></fireRef>
      <wait>05</wait>
    </action></repeat>
  </action>
  <action label="top2"><accel><vertical type="relative">1</vertical><term>9</term></accel></action>
  <fire label="seed">
    <speed>2</speed>
    <wait>1</wait>
    <bulletRef label="seed"><param>$1*2</param><param>7</param></bulletRef>
  </fire>
  <bullet label="seed">
    <speed type="sequence">$1</speed>
    <actionRef label="top2"/>
    <action><wait>$2+$3</wait><fire><direction>0</direction><bullet/></fire></action>
  </bullet>
</bulletml>"#;
    let expected = r#"// Imported from BulletML: times are ticks, and speeds are pixels a tick.
// The <wait> on line 13 has no effect in that <fire>.
(
    version: 1,
    units: BulletML,
    patterns: {
        "main": [
            Parallel([
                [Run("top1")],
                [Run("top2")],
            ]),
        ],
        "top1": [
            Repeat("8 + rank * 12", [Run("seed((0 - rand) * -.5)"), Wait(5)]),
        ],
        "top2": [Drift(y: Relative(1), over: 9)],
        "seed(p1)": [
            Let("a1", "p1 * 2"),
            StartFrom(speed: 2),
            Fire(speed: Sequence("a1"), then: [Run("seed_3(a1, 7, 1)")]),
        ],
        "seed_3(p1, p2, p3)": [Wait("p2 + p3"), Fire(heading: Aim(0)), NextTick, Run("top2")],
    },
)"#;
    assert_eq!(import(xml.as_bytes()).unwrap(), expected);
}

#[test]
fn only_what_is_dropped_is_said_to_have_no_effect() {
    let xml = top(
        "<repeat><times>2</times>\n<vanish/><action/>\n<wait>1</wait><action/>\n<times>3</times></repeat>",
    );
    let ron = import(xml.as_bytes()).unwrap();
    let notes: Vec<_> = ron.lines().filter(|line| line.contains("no effect")).collect();
    let expected = [
        "// The <vanish> on line 3 has no effect in that <repeat>.",
        "// The <times> on line 5 has no effect in that <repeat>.",
    ];
    assert_eq!(notes, expected);
}

#[test]
fn a_file_with_no_top_action_says_so() {
    assert!(import(b"<bulletml/>").unwrap().contains("// Nothing runs by itself"));
}

#[test]
fn a_labelled_element_inside_another_is_written_once() {
    let xml =
        top("<action label='a'><wait>$1</wait></action><actionRef label='a'><param>7</param></actionRef>");
    let ron = import(xml.as_bytes()).unwrap();
    assert!(ron.contains(r#""top(p1)": [Run("a(p1)"), Run("a(7)")]"#), "{ron}");
    assert_eq!(ron.matches("Wait").count(), 1);
}

#[test]
fn every_encoding_gives_the_same_result() {
    let xml = |encoding| {
        format!(
            "<?xml version='1.0' encoding='{encoding}'?><!-- 弾 -- 幕 -->\r\n<bulletml><action label='top表'/></bulletml>"
        )
    };
    let clean = import(xml("UTF-8").as_bytes()).unwrap();
    assert!(clean.contains("top表"));
    let declared = [encoding_rs::SHIFT_JIS, encoding_rs::EUC_JP, encoding_rs::ISO_2022_JP]
        .map(|encoding| encoding.encode(&xml(encoding.name())).0.into_owned());
    let resaved = format!("\u{feff}{}", xml("Shift_JIS")).encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in declared.into_iter().chain([resaved, xml("Shift_JIS").into_bytes()]) {
        assert_eq!(import(&bytes).unwrap(), clean);
    }
    assert!(import(b"<!-- \x92\x65 --><bulletml><action label='top'/></bulletml>").is_ok());
    let undeclared = import(b"<bulletml><action label='top\x92\x65'/></bulletml>").unwrap_err();
    assert!(undeclared.to_string().contains("declare the encoding"));
}

#[test]
fn mistakes_are_shown_in_the_xml() {
    for (xml, cause) in [
        (top("<wiat>1</wiat>"), "did you mean `wait`?"),
        (top("<actionRef label='tpo'/>"), "did you mean `top`?"),
        (top("<fire><direction type='absolut'>0</direction><bullet/></fire>"), "did you mean `absolute`?"),
        (top("<fire/>"), "needs <bullet> or <bulletRef>"),
        (top("<changeSpeed><speed>1</speed></changeSpeed>"), "needs <term>"),
        (top("<wait>$rnak</wait>"), "unknown variable `$rnak`"),
        (top("<wait>1 2</wait>"), "expected an operator"),
        (top("<wait>NaN</wait>"), "no meaning"),
        (top("<wait><vanish/></wait>"), "cannot hold"),
        (top("<wait>1/0</wait>"), "divides by zero"),
        (top("<wait>1</term>"), "expected </wait>, found </term>"),
        (top("<actionRef label=top/>"), "value goes in quotes"),
        (top("<actionRef label/>"), "expected `=`"),
        (top("<wait>1 & 2</wait>"), "write `&amp;`"),
        (top("< wait>1</wait>"), "expected the name"),
        (top("") + "<action/>", "only comments can stand outside"),
        ("<bulletml>\n<action>".into(), "ends before every element is closed"),
        (top(&format!("{}{}", "<action>".repeat(60), "</action>".repeat(60))), "nested more than"),
        (
            format!("<!DOCTYPE b [\n<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]>{}", top("&b;")),
            "entities are refused",
        ),
        ("\n<html/>".into(), "not BulletML"),
    ] {
        let error = import(xml.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains("a.xml:2:"), "{error}");
    }
}
