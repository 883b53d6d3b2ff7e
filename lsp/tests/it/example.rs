//! `examples/hello-world` solves each task.

use expect_test::expect;

use crate::folder::Folder;

/// Runs a script in a copy of the folder. Returns its standard output, and the files that it wrote.
fn run(script: &str) -> (String, String) {
    let folder = Folder::with(&[]);
    folder.add_example("");
    assert_eq!(folder.graphlet(&["check", "--format", "json", script]).success(), "");
    let console = folder.graphlet(&["run", "-N", script]).success();
    let outputs = folder.names().into_iter().filter(|name| name.ends_with(".out.xmi"));
    let shown = |name| format!("-- {name}\n{}", folder.read(&name).split_once("?>\n").unwrap().1);
    (console, outputs.map(shown).collect())
}

#[test]
fn greet() {
    let (console, written) = run("greet.grs");
    assert!(console.contains("Hello, Graphlet!\n"));
    expect![[r#"
        -- letter.out.xmi
        <mail:Letter xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:mail="urn:graphlet:mail" xsi:schemaLocation="urn:graphlet:mail mail.ecore">
          <opening words="Hello"/>
          <recipient name="Graphlet"/>
        </mail:Letter>
        -- postcard.out.xmi
        <mail:Postcard xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:mail="urn:graphlet:mail" xsi:schemaLocation="urn:graphlet:mail mail.ecore" text="Hello World"/>
    "#]].assert_eq(&written);
}

#[test]
fn count() {
    expect![[r#"
        -- counts.out.xmi
        <report:Report xmlns:report="urn:graphlet:report">
          <counts subject="stations" value="6"/>
          <counts subject="loops" value="1"/>
          <counts subject="isolated" value="1"/>
          <counts subject="triangles" value="1"/>
          <counts subject="dangling" value="2"/>
        </report:Report>
    "#]]
    .assert_eq(&run("count.grs").1);
}

#[test]
fn reverse() {
    expect![[r#"
        -- reversed.out.xmi
        <rail:Network xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:rail="urn:graphlet:rail">
          <stations name="Alder"/>
          <stations name="Birch"/>
          <stations name="Cedar"/>
          <stations name="Dock"/>
          <stations name="Elm"/>
          <stations name="Ferry"/>
          <tracks from="//@stations.1" to="//@stations.0"/>
          <tracks from="//@stations.2" to="//@stations.1"/>
          <tracks from="//@stations.0" to="//@stations.2"/>
          <tracks from="//@stations.3" to="//@stations.2"/>
          <tracks from="//@stations.3" to="//@stations.3"/>
          <tracks to="//@stations.3"/>
          <tracks from="//@stations.4"/>
        </rail:Network>
    "#]].assert_eq(&run("reverse.grs").1);
}

#[test]
fn migrate() {
    expect![[r#"
        -- assets.out.xmi
        <assets:Register xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:assets="urn:graphlet:assets">
          <assets xsi:type="assets:Building" label="Alder"/>
          <assets xsi:type="assets:Building" label="Birch"/>
          <assets xsi:type="assets:Building" label="Cedar"/>
          <assets xsi:type="assets:Building" label="Dock"/>
          <assets xsi:type="assets:Building" label="Elm"/>
          <assets xsi:type="assets:Building" label="Ferry"/>
          <assets xsi:type="assets:Line" label="line 0" start="//@assets.0" end="//@assets.1"/>
          <assets xsi:type="assets:Line" label="line 1" start="//@assets.1" end="//@assets.2"/>
          <assets xsi:type="assets:Line" label="line 2" start="//@assets.2" end="//@assets.0"/>
          <assets xsi:type="assets:Line" label="line 3" start="//@assets.2" end="//@assets.3"/>
          <assets xsi:type="assets:Line" label="line 4" start="//@assets.3" end="//@assets.3"/>
          <assets xsi:type="assets:Line" label="line 5" start="//@assets.3"/>
          <assets xsi:type="assets:Line" label="line 6" end="//@assets.4"/>
        </assets:Register>
        -- routes.out.xmi
        <routes:Plan xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:routes="urn:graphlet:routes">
          <stops label="Alder" next="//@stops.1"/>
          <stops label="Birch" next="//@stops.2"/>
          <stops label="Cedar" next="//@stops.0 //@stops.3"/>
          <stops label="Dock" next="//@stops.3"/>
          <stops label="Elm"/>
          <stops label="Ferry"/>
        </routes:Plan>
    "#]].assert_eq(&run("migrate.grs").1);
}

#[test]
fn close() {
    expect![[r#"
        -- closed-with-tracks.out.xmi
        <rail:Network xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:rail="urn:graphlet:rail">
          <stations name="Alder"/>
          <stations name="Birch"/>
          <stations name="Cedar"/>
          <stations name="Elm"/>
          <stations name="Ferry"/>
          <tracks from="//@stations.0" to="//@stations.1"/>
          <tracks from="//@stations.1" to="//@stations.2"/>
          <tracks from="//@stations.2" to="//@stations.0"/>
          <tracks to="//@stations.3"/>
        </rail:Network>
        -- closed.out.xmi
        <rail:Network xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:rail="urn:graphlet:rail">
          <stations name="Alder"/>
          <stations name="Birch"/>
          <stations name="Cedar"/>
          <stations name="Elm"/>
          <stations name="Ferry"/>
          <tracks from="//@stations.0" to="//@stations.1"/>
          <tracks from="//@stations.1" to="//@stations.2"/>
          <tracks from="//@stations.2" to="//@stations.0"/>
          <tracks from="//@stations.2"/>
          <tracks/>
          <tracks/>
          <tracks to="//@stations.3"/>
        </rail:Network>
    "#]].assert_eq(&run("close.grs").1);
}

#[test]
fn express() {
    expect![[r#"
        -- express.out.xmi
        <rail:Network xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:rail="urn:graphlet:rail">
          <stations name="Alder"/>
          <stations name="Birch"/>
          <stations name="Cedar"/>
          <stations name="Dock"/>
          <stations name="Elm"/>
          <stations name="Ferry"/>
          <tracks from="//@stations.0" to="//@stations.1"/>
          <tracks from="//@stations.1" to="//@stations.2"/>
          <tracks from="//@stations.2" to="//@stations.0"/>
          <tracks from="//@stations.2" to="//@stations.3"/>
          <tracks from="//@stations.3" to="//@stations.3"/>
          <tracks from="//@stations.3"/>
          <tracks to="//@stations.4"/>
          <tracks from="//@stations.2" to="//@stations.1"/>
          <tracks from="//@stations.1" to="//@stations.0"/>
          <tracks from="//@stations.1" to="//@stations.3"/>
          <tracks from="//@stations.0" to="//@stations.2"/>
        </rail:Network>
    "#]].assert_eq(&run("express.grs").1);
}
