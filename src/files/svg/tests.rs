use std::f32::consts::PI;

use crate::files::limits::MAX_NESTING;
use crate::files::tests::{areas, assert_refused, boxes, read, read_with, roles, route_length};
use crate::files::{
    FileError, FileErrorKind, ImportOptions, LevelFormat::Svg, LoadedLevel, Property, Role,
};

const BOX: &str = r#"<rect width="4" height="2"/>"#;

/// `body` starts on line 2.
fn drawing(body: &str) -> Result<LoadedLevel, FileError> {
    let open = r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" width="100" height="100">"#;
    read(&format!("{open}\n{body}</svg>"), Svg)
}

#[test]
fn y_is_flipped_after_the_view_box_and_units() {
    let text = format!(r#"<svg width="1in" height="72pt" viewBox="-2 -4 48 48">{BOX}</svg>"#);
    let level = read(&text, Svg).unwrap().level;
    assert_eq!(boxes(&level), [[4.0, -12.0, 12.0, -8.0]]);
}

#[test]
fn transforms_nest_through_groups_uses_and_symbols() {
    let loaded = drawing(&format!(
        r##"<defs><g id="a">{BOX}</g><symbol id="b" viewBox="0 0 4 2">{BOX}</symbol></defs>
        <g transform="translate(10 20)"><g transform="matrix(0 2 -2 0 0 0)">{BOX}</g>
          <use xlink:href="#a" x="1" transform="scale(3)"/>
          <use href="#b" width="8" height="4" y="5" transform="translate(30)"/></g>"##
    ))
    .unwrap();
    let expected = [
        [6.0, -28.0, 10.0, -20.0],
        [13.0, -26.0, 25.0, -20.0],
        [40.0, -29.0, 48.0, -25.0],
    ];
    assert_eq!(boxes(&loaded.level), expected);
    assert_eq!(loaded.warnings, [""; 0]);
}

#[test]
fn curves_keep_their_area_at_any_size() {
    for r in [0.01, 1.0, 1e5] {
        let d = 2.0 * r;
        let loaded = drawing(&format!(
            r#"<circle r="{r}"/><ellipse rx="{d}" ry="{r}"/>
            <path d="M0 0 a{r} {r} 0 0 0 {d} 0"/><path d="M0 0 Q{r} {d} {d} 0"/>"#
        ));
        let found = areas(&loaded.unwrap().level);
        assert_eq!(found.len(), 4);
        for (area, expected) in found.iter().zip([PI, 2.0 * PI, PI / 2.0, 4.0 / 3.0]) {
            assert!(
                (area / (expected * r * r) - 1.0).abs() < 2e-3,
                "{r}: {area}"
            );
        }
    }
}

#[test]
fn each_path_has_its_own_fill_rule() {
    let d = r#"d="M0 0h4v4h-4z M1 1h2v2h-2z""#;
    let body = format!(r#"<path {d}/><g fill-rule="evenodd"><path {d}/></g>"#);
    assert_eq!(areas(&drawing(&body).unwrap().level), [16.0, 12.0]);
}

#[test]
fn closed_strokes_are_outlines_and_open_ones_are_routes() {
    let text = r#"<svg>
        <g fill="none" stroke="black"><path d="M0 0h4v4h-4z M1 1h2v2h-2z"/>
        <polyline points="0,0 2,0 0,2 0,0"/><path id="arrow" d="M0 0h9v9"/>
        <path id="mixed" d="M5 5 M0 0h9v9 M0 0h3v3h-3z"/></g></svg>"#;
    let level = read(text, Svg).unwrap().level;
    assert_eq!(areas(&level), [12.0, 2.0, 9.0]);
    let routes = level
        .routes
        .iter()
        .map(|r| (r.name.as_str(), r.points.len()));
    assert!(routes.eq([("arrow", 3), ("mixed", 3)]));

    let shapes_only = ImportOptions {
        shapes_only: true,
        ..ImportOptions::default()
    };
    let loaded = read_with(text, Svg, &shapes_only).unwrap();
    assert_eq!(areas(&loaded.level), [12.0, 2.0, 9.0]);
    let warning = r#"open lines are left out: <path> "arrow" on line 3, <path> "mixed" on line 4"#;
    assert_eq!(loaded.warnings, [warning]);
}

#[test]
fn solid_strokes_are_walls_of_their_width() {
    for wall in [
        r#"<g id="obstacles"><path d="M32 8V56" fill="none" stroke="black" stroke-width="6"/></g>"#,
        r#"<line class="wall" x1="16" x2="16" y1="4" y2="28" stroke="red" stroke-width="3" transform="scale(2)"/>"#,
    ] {
        for floor in [r#"<rect width="64" height="64"/>"#, BOX] {
            let level = drawing(&format!("{floor}{wall}")).unwrap().level;
            assert_eq!(boxes(&level).last(), Some(&[29.0, -56.0, 35.0, -8.0]));
            assert_eq!(route_length(&level), Some(75.31));
        }
    }
    let room = r#"<rect id="Walls" x="1" y="1" width="9" height="9" fill="none" stroke="red"/>"#;
    assert_eq!(areas(&drawing(room).unwrap().level), [10_000.0, 36.0]);
}

#[test]
fn numbered_names_mean_what_the_first_does() {
    let rect = |id| format!(r#"<rect id="{id}" width="5" height="5"/>"#);
    let ids = ["obstacle", "obstacle_2", "Obstacle-2", "decoration 3"];
    let loaded = drawing(&ids.map(rect).concat()).unwrap();
    use Role::*;
    assert_eq!(
        roles(&loaded.level),
        [Obstacle, Obstacle, Obstacle, Decoration]
    );
    assert_eq!(loaded.warnings, ["the drawing has obstacles but no floor"]);
}

#[test]
fn areas_and_links_take_their_numbers_from_data_attributes() {
    let marks = r#"<rect class="nav_area" data-cost="3" width="1" height="1"/>
        <line class="nav_link" data-two-way="false" x2="4" stroke="red"/>"#;
    let level = drawing(&format!("{BOX}{marks}")).unwrap().level;
    assert_eq!(
        (level.polygons[1].role, level.polygons[1].cost),
        (Role::Area, 3.0)
    );
    assert_eq!((level.links[0].to.x, level.links[0].two_way), (4.0, false));
}

#[test]
fn names_colours_and_roles_are_kept() {
    let loaded = drawing(&format!(
        r##"<style>#зал {{ fill: #102030 }} g > .wet {{ fill: blue }}</style>
        <rect id="зал" inkscape:label="Great hall" width="1" height="1"/>
        <g id="layer2" inkscape:label="Obstacles" opacity="0.5">{BOX}
          <rect id="pool" class="wet decoration" width="1" height="1"/></g>
        <use href="#зал"/>"##
    ));
    let polygons = loaded.unwrap().level.polygons;
    let found = polygons
        .iter()
        .map(|p| (p.name.as_str(), p.color.unwrap(), p.role));
    let expected = [
        ("зал", [0x10, 0x20, 0x30, 255], Role::Floor),
        ("layer2", [0, 0, 0, 128], Role::Obstacle),
        ("pool", [0, 0, 255, 128], Role::Decoration),
        ("зал", [0x10, 0x20, 0x30, 255], Role::Floor),
    ];
    assert_eq!(found.collect::<Vec<_>>(), expected);
    assert_eq!(
        polygons[0].properties["label"],
        Property::Text("Great hall".into())
    );
    assert_eq!(polygons[2].class, "wet decoration");
}

#[test]
fn roles_come_from_any_editors_layer_names_and_follow_clones() {
    let loaded = drawing(&format!(
        r##"<g id="Obstacles">{BOX}</g><g id="Layer_2" data-name="Decorations">{BOX}</g>
        <rect id="a" class="obstacle" width="1" height="1"/>
        <use href="#a"/><use href="#a" class="floor"/>"##
    ));
    let roles = Vec::from_iter(loaded.unwrap().level.polygons.iter().map(|p| p.role));
    use Role::*;
    assert_eq!(roles, [Obstacle, Decoration, Obstacle, Obstacle, Floor]);
}

#[test]
fn css_that_cannot_be_read_leaves_the_rest_in_force() {
    let d = r#"d="M0 0h4v4h-4z M1 1h2v2h-2z""#;
    for style in [
        "fill:none;stroke:#23F784;stroke:color(display-p3 0.13 0.96 0.51)",
        "fill:none;stroke:red;stroke: light-dark(rgb(0, 0, 0), rgb(255, 255, 255));",
        "fill:none;stroke:#f00 icc-color(press, 0, 1, 1, 0)",
        "--w:2;fill:none;stroke:#000",
        "font:12px/1.2 'a;b}';;oops;fill:none /* a:b; */ !important;/* é: */stroke:#000",
    ] {
        for body in [
            format!(r#"<path {d} style="{style}"/>"#),
            format!("<style>@import 'a:b'; g:hover {{}} path {{ {style} }}</style><path {d}/>"),
        ] {
            let loaded = drawing(&body).unwrap();
            assert_eq!(areas(&loaded.level), [12.0], "{body}");
            assert_eq!(loaded.warnings, [""; 0], "{body}");
        }
    }
    for stroke in ["stroke='null'", "style='stroke:initial'"] {
        let unpainted = drawing(&format!("<path {d} fill='none' {stroke}/>"));
        assert_eq!(unpainted.unwrap().level.polygons, [], "{stroke}");
    }
    let wide = format!(r##"<path {d} fill="#102030" style="fill:color(display-p3 0 0 0)"/>"##);
    let color = drawing(&wide).unwrap().level.polygons[0].color;
    assert_eq!(color, Some([0x10, 0x20, 0x30, 255]));
}

#[test]
fn whatever_is_left_out_is_named_and_the_shapes_still_load() {
    let with = |attribute: &str| format!(r#"<path d="M0 0h4v2h-4z" {attribute}="url(#x)"/>"#);
    let defined = |tag: &str, attribute| {
        format!(r#"<{tag} id="x"><stop stop-opacity="0"/><circle r="1"/></{tag}>"#)
            + &with(attribute)
    };
    let beside = |element: &str| format!("{element}{BOX}");
    for (body, words) in [
        (beside("<text id='x'>Hall</text>"), "text"),
        (beside("<image id='x' href='a.png'/>"), "images"),
        (beside("<use id='x' href='b.svg#a'/>"), "other files"),
        (beside("<circle id='x' r='1' display='none'/>"), "hidden"),
        (beside("<circle id='x' r='1' fill='none'/>"), "unpainted"),
        (beside("<g id='x' transform='turn(3)'/>"), "(transform)"),
        (
            format!("<svg id='x' width='1' height='1'>{BOX}</svg>"),
            "clipping",
        ),
        (defined("clipPath", "clip-path"), "clipping"),
        (
            beside("<g id='x' style='transform: rotate(1turn)'/>"),
            "CSS",
        ),
        (beside("<g id='x' clip-path='circle(4px)'/>"), "(clip-path)"),
        (
            beside("<g id='x' style='transform-box: fill-box'/>"),
            "(transform-box)",
        ),
        (
            beside("<switch><g><circle id='x' r='1' display='none'/></g></switch>"),
            "hidden",
        ),
        (
            "<path id='x' d='M0 0h4v2h-4z' fill='none' style='stroke: var(--ink)'/>".to_owned(),
            "colours",
        ),
        (beside("<script id='x'>var a;</script>"), "scripts"),
        (
            beside("<style id='x'>@media screen { circle { display: none } }</style>"),
            "(@media)",
        ),
        (BOX.replace("/>", " id='x' style='x: 100px'/>"), "(x)"),
        (
            "<path id='x' d='M0 0h4v2h-4z' style='d: path(\"M0 0H9V9Z\")'/>".to_owned(),
            "(d)",
        ),
        (defined("mask", "mask"), "masks"),
        (defined("filter", "filter"), "filters"),
        (defined("marker", "marker-mid"), "markers"),
        (defined("pattern", "fill"), "patterns"),
        (defined("linearGradient", "fill"), "gradients"),
    ] {
        let loaded = drawing(&body).unwrap();
        assert_eq!(areas(&loaded.level), [8.0], "{body}");
        let [warning] = &loaded.warnings[..] else {
            panic!("{body}: {:?}", loaded.warnings);
        };
        assert!(
            warning.contains(words) && warning.contains("\"x\" on line 2"),
            "{warning}"
        );
    }
}

#[test]
fn no_outside_file_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let outside = folder.path().join("outside.svg");
    std::fs::write(&outside, format!(r#"<svg id="a">{BOX}</svg>"#)).unwrap();
    let path = outside.display();
    let body = format!(r#"<image href="{path}" width="9" height="9"/><use href="{path}#a"/>"#);
    assert_eq!(drawing(&body).unwrap().level.polygons, []);
    let text = format!("<!DOCTYPE svg [<!ENTITY a SYSTEM '{path}'>]>\n<svg>&a;</svg>");
    assert_refused(read(&text, Svg), 2, "entity");
}

#[test]
fn entities_are_expanded_within_a_limit() {
    let text = |value: &str, uses| {
        let body = "&a;".repeat(uses);
        format!("<!DOCTYPE svg [<!ENTITY a '{value}'>]><svg>{body}</svg>")
    };
    assert_eq!(areas(&read(&text(BOX, 2), Svg).unwrap().level), [8.0; 2]);
    let error = read(&text(&"x".repeat(50_000), 50_000), Svg).unwrap_err();
    assert_eq!(error.kind(), FileErrorKind::TooLarge);
}

#[test]
fn broken_drawings_are_refused_with_their_line() {
    for (body, words) in [
        ("<path d='M0 0 L4 0 L4 oops L0 4 Z'/>", "`d` is broken"),
        ("<polygon points='0,0 4,0 4'/>", "`points` are broken"),
        (
            "<path d='M0 0 L9e37 0 L0 1Z' transform='scale(99)'/>",
            "too large",
        ),
        ("<path d='M0 0 L1e39 0 L0 1Z'/>", "too large"),
        ("<path d='M0 0 A1e300 1e300 0 1 1 1 1'/>", "limit"),
        ("<path d='M0 0 A1e9 1e-4 0 1 1 0 1e9'/>", "limit"),
        ("<path d='M1e30 0 A1 1 0 1 1 0 0'/>", "limit"),
        ("<circle r='1e38'/>", "limit"),
        ("<g id='a'><use href='#a'/></g>", "contains itself"),
        ("<g></rect>", "broken XML"),
    ] {
        assert_refused(drawing(body), 2, words);
    }
    assert_refused(read("\n<html/>", Svg), 2, "<html>");
    assert_refused(read("<svg>\n<g>", Svg), 2, "ends too early");
}

#[test]
fn nesting_loads_up_to_the_limit_and_is_refused_past_it() {
    for tag in ["g", "svg"] {
        let nested = |n| format!("<{tag}>").repeat(n) + BOX + &format!("</{tag}>").repeat(n);
        assert_eq!(
            areas(&drawing(&nested(MAX_NESTING - 2)).unwrap().level),
            [8.0]
        );
        assert_refused(drawing(&nested(MAX_NESTING - 1)), 2, "nesting");
        assert_refused(drawing(&nested(50_000)), 2, "nesting");
    }
    let chain = |length: usize| {
        let link = |i: usize| format!("<use id='a{}' href='#a{i}'/>", i + 1);
        let links: String = (0..length).map(link).collect();
        drawing(&format!(
            "<defs><g id='a0'>{BOX}</g>{links}</defs><use href='#a{length}'/>"
        ))
    };
    assert_eq!(areas(&chain(MAX_NESTING - 4).unwrap().level), [8.0]);
    assert_refused(chain(5000), 2, "nesting");
    let closes = format!("<path d='M0 0h1v1{}'/>", "z".repeat(100_000));
    assert_refused(drawing(&closes), 2, "in a row");
}

#[test]
fn uses_that_multiply_are_refused_before_they_are_expanded() {
    let multiplied = |seed: &str, levels: usize| {
        let uses = |i: usize| format!("<use href='#a{i}'/>").repeat(10);
        let group = |i: usize| format!("<g id='a{}'>{}</g>", i + 1, uses(i));
        drawing(&format!(
            "<g id='a0'>{seed}</g>{}",
            String::from_iter((0..levels).map(group))
        ))
    };
    assert_refused(multiplied(BOX, 20), 2, "elements");
    let long = format!("<path d='M0 0{}'/>", "h1v1".repeat(5000));
    assert_refused(multiplied(&long, 3), 2, "points");
}
