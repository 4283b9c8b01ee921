Extern
Function puts:Int( text:CString )
Public
Function Main()
	puts( "a" )
End
