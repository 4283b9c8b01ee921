Struct Ratio
	Field top:Int
	Operator/:Int( bottom:Int )
		Return top/bottom
	End
End

Function Main()
	Local r:Ratio
	Print r/1
	Print r/0
End
