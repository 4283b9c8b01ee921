Namespace paints
Class Color
	Field name:="own"
End
Function Rnd:Double( upTo:Double )
	Return 4
End
