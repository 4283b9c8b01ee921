Namespace std.stringio

Function _WithLineFeeds:String( text:String )
	Return text.Replace( "~r~n","~n" ).Replace( "~r","~n" )
End

' Reads a file as UTF-8; empty if it cannot. `fixEols` turns every line end into a line feed.
Function LoadString:String( path:String,fixEols:Bool=False )
	Local text:=_Decode( _Load( path ).bytes ),zero:=text.Find( String.FromChar( 0 ) )
	If zero>=0 text=text.Left( zero )
	Return fixEols ? _WithLineFeeds( text ) Else text
End

Function SaveString:Bool( text:String,path:String,fixEols:Bool=False )
	Return _Save( _Encode( fixEols ? _WithLineFeeds( text ) Else text ),path )
End
