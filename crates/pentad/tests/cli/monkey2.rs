//! Monkey2 programs that use the disk, the environment, the clock and other programs.

use crate::sandbox::{PENTAD, Ran, Sandbox, repository};

fn program(statements: &str) -> String {
    format!("#Import \"<std>\"\nUsing std..\nFunction Main()\n{statements}\nEnd\n")
}

fn with(statements: &str) -> Sandbox {
    let dir = Sandbox::new();
    dir.write("a.monkey2", program(statements));
    dir
}

/// The results are recorded from mx2cc.
#[test]
fn files_and_folders_behave_as_in_the_original() {
    let cases = repository().join("crates/pentad/tests/cli/monkey2");
    for name in ["args_and_environment", "directories", "save_and_load_string"] {
        let [source, output] = ["monkey2", "out"]
            .map(|it| std::fs::read_to_string(cases.join(name).with_extension(it)).unwrap());
        assert_eq!(
            Sandbox::new().write("a.monkey2", source).pentad("run a.monkey2").succeeds(),
            output
        );
    }
}

#[test]
fn a_file_is_a_stream() {
    let dir = with(
        r#"Local s:=FileStream.Open( "f","w" )
        s.WriteLine( "x".Dup( 5000 ) );s.WriteInt( 7 );s.Close()
        s=FileStream.Open( "f","rw" )
        Print s.ReadLine().Length+" "+s.Position
        s.WriteInt( 8 );s.Seek( 5002 )
        Print s.ReadInt()+" "+s.Eof+" "+(Stream.Open( "none","r" )=Null)
        Print CreateFile( "d/e/g" )+" "+CopyDir( "d","c" )+" "+Int( GetFileType( "c/e/g" ) )+" "+(GetFileTime( "f" )>0)
        Local f:=libc.fopen( "f","rb" ),n:Int
        libc.fseek( f,-4,libc.SEEK_END );libc.fread( Varptr n,4,1,f );libc.rewind( f )
        Print n+" "+libc.ftell( f )+" "+libc.fclose( f )+" "+libc.remove( "f" )"#,
    );
    assert_eq!(
        dir.pentad("run a.monkey2").succeeds(),
        "5000 5002\n8 True True\nTrue True 1 True\n8 0 0 0\n"
    );
}

#[test]
fn no_files_hides_the_disk_and_the_environment() {
    let dir = with(
        r#"Print LoadString( "kept" )+"|"+LoadDir( "." ).Length+"|"+GetEnv( "SECRET" )+"|"+GetFileSize( "kept" )
        CreateDir( "made" );SaveString( "x","written" );DeleteFile( "kept" )"#,
    );
    dir.write("kept", "text");
    let run =
        |flag| Ran::of(dir.command(PENTAD, &format!("run {flag}a.monkey2")).env("SECRET", "s"));
    assert_eq!(run("--no-files ").succeeds(), "|0||0\n");
    assert!(
        dir.path("kept").exists() && !dir.path("made").exists() && !dir.path("written").exists()
    );
    assert_eq!(run("").succeeds(), "text|2|s|4\n");
}

#[cfg(unix)]
#[test]
fn deleting_a_folder_does_not_follow_a_link() {
    let dir = with(r#"Print DeleteDir( "top",True )"#);
    dir.write("top/file", "").write("other/kept", "");
    std::os::unix::fs::symlink("../other", dir.path("top/link")).unwrap();
    assert_eq!(dir.pentad("run a.monkey2").succeeds(), "True\n");
    assert!(dir.path("other/kept").exists());
}

#[cfg(unix)]
#[test]
fn a_command_runs_only_if_that_is_allowed() {
    let dir = with(
        r#"SetEnv( "WORD","hi" );ChangeDir( "in" );Print "first";Print libc.system( "echo $WORD *; exit 3" )"#,
    );
    dir.write("in/name", "");
    assert_eq!(dir.pentad("run --allow-commands a.monkey2").succeeds(), "first\nhi name\n768\n");
    dir.pentad("run a.monkey2").fails(1, "`--allow-commands`");
    dir.pentad("run --allow-commands --no-files a.monkey2").fails(2, "cannot be used with");
}

#[test]
fn a_wait_obeys_the_timeout() {
    with("Sleep( 1e30 )")
        .pentad("run --timeout 50ms a.monkey2")
        .fails(1, "a.monkey2:4: out of time");
    #[cfg(unix)]
    with(r#"libc.system( "exec sleep 1000" )"#)
        .pentad("run --allow-commands --timeout 50ms a.monkey2")
        .fails(1, "out of time");
}

#[test]
fn data_travels_in_the_compiled_file() {
    let dir =
        with("#Import \"data/x.txt\"\nPrint LoadString( \"asset::x.txt\" )+StripDir( AppPath() )");
    dir.write("data/x.txt", "in ").pentad("compile a.monkey2").succeeds();
    std::fs::remove_dir_all(dir.path("data")).unwrap();
    assert_eq!(dir.vm("--no-files a.pbc").succeeds(), "in a.pbc\n");
    dir.pentad("run a.monkey2").fails(1, "cannot include `data/x.txt`");
}

#[test]
fn a_symbol_can_be_set() {
    let dir = with(
        "#If __RELEASE__ And LEVEL=\"2\"\nDebugAssert( False )\nPrint 1\n#Else\nPrint 0\n#End",
    );
    assert_eq!(dir.pentad("run -D __CONFIG__=release -D LEVEL=2 a.monkey2").succeeds(), "1\n");
    assert_eq!(dir.pentad("run -DLEVEL a.monkey2").succeeds(), "0\n");
    dir.pentad("check a.monkey2").fails(1, "unknown symbol `LEVEL`");
}

#[test]
fn wonkey_files_run_and_import() {
    let dir = Sandbox::new();
    dir.write("a.wx", program("#Import \"b\"\nHello()"))
        .write("b.wx", "Function Hello()\nPrint 1\nEnd");
    assert_eq!(dir.pentad("run a.wx").succeeds(), "1\n");
}

#[test]
fn what_the_library_lacks_is_not_called_unknown() {
    for statement in
        ["New Fiber( Null )", "std.zipfile.ExtractZip( \"\" )", "New DataBuffer( 1 ).Compress()"]
    {
        with(statement).pentad("check a.monkey2").fails(1, "is not supported");
    }
    with("LoadStrng( \"\" )").pentad("check a.monkey2").fails(1, "did you mean `LoadString`?");
}

#[test]
fn a_number_beside_true_gets_a_warning() {
    with("Local n:=2\nPrint n=True").pentad("check --deny-warnings a.monkey2").fails(1, "W1003");
    with("Local n:=2\nPrint n=False").pentad("check --deny-warnings a.monkey2").succeeds();
}
