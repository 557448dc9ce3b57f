use bevy_triangulation::Vec2;

use super::parse;

#[test]
fn a_route_is_the_first_four_numbers_however_they_are_separated() {
    let expected = [[Vec2::new(1.0, -2.5), Vec2::new(3.0, 40.0)]];
    for text in [
        "1\t-2.5\t3\t4e1\t7.5\tnote\n",
        "1 -2.5  3 40",
        "1,-2.5,3,40",
        "1, -2.5, 3, 40",
        "1,-2.5,3,40,from the door to the hall",
        "1,-2.5,3,40,a;b",
        "1 -2.5 3 40 a;b",
        "\"1\";\"-2.5\";\"3\";\"40\"",
        "Routes\r\nx\ty\tx\ty\r\n\r\n# 5 6 7 8\r\n1\t-2.5\t3\t40\r\n",
    ] {
        assert_eq!(parse(text).unwrap(), expected, "{text}");
    }
}

#[test]
fn a_broken_line_is_refused_rather_than_skipped() {
    for line in [
        "1\t2\t3",
        "1\t\t2\t3\t4",
        "1,5\t2\t3\t4",
        "1,5 2,5 3,5 4,5",
        "NaN\t2\t3\t4",
        "#N/A\t2\t3\t4",
        "x\ty\tx\ty",
    ] {
        let error = parse(&format!("0\t0\t1\t1\n{line}")).unwrap_err();
        assert!(error.starts_with("2: "), "{line}: {error}");
    }
}
