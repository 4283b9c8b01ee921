Namespace std.filesystem

' These only work on text. In all of them, `\` counts as `/`.

Function _Forward:String( path:String )
	Return path.Replace( "\","/" )
End

' A start such as `/`, `C:/`, `http://` or `asset::`; empty if the path is relative.
Function ExtractRootDir:String( path:String )
	path=_Forward( path )
	Local slash:=path.Find( "/" ),colon:=path.Find( ":" )
	If slash=0 Return path.Left( path.StartsWith( "//" ) ? 2 Else 1 )
	If slash>0 And path.StartsWith( "$" ) Return path.Left( slash+1 )
	If colon<0 Or (slash>=0 And slash<colon) Return ""
	For Local ending:=Eachin New String[]( "://",":/","::" )
		If path.Mid( colon,ending.Length )=ending Return path.Left( colon+ending.Length )
	Next
	Return ""
End

Function IsRootDir:Bool( path:String )
	Return path And ExtractRootDir( path ).Length=path.Length
End

Function StripSlashes:String( path:String )
	path=_Forward( path )
	Local least:=ExtractRootDir( path ).Length,length:=path.Length
	While length>least And path[length-1]=47
		length-=1
	End
	Return path.Left( length )
End

' The folder that a path is in, with its slash.
Function ExtractDir:String( path:String )
	path=StripSlashes( path )
	Local slash:=path.FindLast( "/" ),colons:=path.Find( "::" )
	Return path.Left( slash<0 And colons>=0 ? colons+2 Else slash+1 )
End

' The last part of a path.
Function StripDir:String( path:String )
	Return StripSlashes( path ).Slice( ExtractDir( path ).Length )
End

' The extension, with its dot.
Function ExtractExt:String( path:String )
	Return path.Slice( StripExt( path ).Length )
End

Function StripExt:String( path:String )
	path=_Forward( path )
	Local dot:=path.FindLast( "." )
	Return dot>path.FindLast( "/" ) ? path.Left( dot ) Else path
End
