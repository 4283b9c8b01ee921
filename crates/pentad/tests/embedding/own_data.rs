//! The host's own data, through serde.

use pentad::Language::*;
use pentad::Serde;
use serde::{Deserialize, Serialize};

use crate::*;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Order {
    Wait,
    Go { to: (f64, f64) },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Plan {
    name: Option<String>,
    orders: Vec<Order>,
    range: f64,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Point {
    x: i32,
    y: f64,
}

#[test]
fn data_survives_a_round_trip() {
    let orders = vec![Order::Wait, Order::Go { to: (1.0, -2.5) }];
    let plan = Plan { name: None, orders, range: f64::INFINITY };
    plain(Joao, "/same(it) { return it; }", |vm| {
        assert_eq!(call::<_, Serde<Plan>>(vm, "same", Serde(&plan)).0, plan);
        fails(
            attempt::<_, Serde<Point>>(vm, "same", Serde(&plan)),
            "the result of `same`: missing field `x`",
        );
    });
}

#[test]
fn a_host_function_names_the_scripts_struct() {
    let moved = |Serde(Point { x, y }): Serde<Point>| Serde(Point { x: x + 1, y });
    for (language, name, source) in [
        (
            Monkey2,
            "f",
            "Namespace game\nStruct Point\nField x:Int,y:Double\nEnd\nFunction f:Int()\nReturn moved( New Point ).x\nEnd\n",
        ),
        (
            ZScript,
            "A.f",
            "struct Point { int X; double Y; } class A { static int f() { Point p; return moved(p).x; } }",
        ),
        (Joao, "f", "/f() { Value p = moved({x = 0, y = 2}); return p.x; }"),
    ] {
        with(&Engine::new().function("moved", moved), language, source, |vm| {
            assert_eq!(call::<_, i32>(vm, name, ()), 1)
        });
    }
}
