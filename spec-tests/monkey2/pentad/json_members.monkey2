#Import "<std>"
Using std..
Function Main()
	Local o:=JsonObject.Parse( "{a:1.5e1,'b':[true,null,~qx\u0041\q\n~q], // remark~n c:{},a:2} trailing" )
	Local b:=o.GetArray( "b" )
	Print o.GetNumber( "a" )+" "+o.GetBool( "a" )+" "+o.GetString( "none" )+"|"+o.Count()+" "+o.Contains( "c" )
	Print b.GetBool( 0 )+" "+b[1].IsNull+" "+b.GetString( 2 ).Length+" "+(b[3]=Null)+" "+o.GetObject( "c" ).Empty
	b.SetNumber( 0,1 );b.SetString( 1,"2.5" );b.SetArray( 2,New JsonValue[]( New JsonBool( True ) ) )
	b.Push( Null );b.SetObject( 3,New StringMap<JsonValue> );b.Push( Null );b.SetBool( 4,False )
	b[9]=b
	Print b.GetNumber( 1 )+" "+b.GetArray( 2 ).Length+" "+b.GetObject( 3 ).IsObject+" "+b.Empty
	For Local value:=Eachin b
		Print value.IsNumber+" "+value.IsString+" "+value.IsBool+" "+value.IsArray+" "+value.ToString()
	Next
	o.SetString( "a","" );o.SetArray( "b",b.ToArray().Slice( 0,1 ) );o.SetObject( "c",Null );o.SetValue( "d",Null )
	For Local it:=Eachin o
		Print it.Key+"="+it.Value?.ToJson().Replace( "~n","" )
	Next
	Print (JsonValue.Load( "none" )=Null)+" "+(JsonObject.Load( "none" )=Null)+" "+o.Save( "x" )+" "+o.ToObject().Count()
End
