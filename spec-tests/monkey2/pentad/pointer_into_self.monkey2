' The pointer outlasts the method, and the struct may be inside another, or in an array.
Struct Inner
	Field a:Int,b:Int
	Method Second:Int Ptr()
		Return Varptr b
	End
End
Struct Outer
	Field pad:Double,inner:Inner
	Method Find:Int Ptr()
		Return inner.Second()
	End
End
Function Escape:Int Ptr()
	Local o:Outer
	o.inner.b=7
	Return o.Find()
End
Function Main()
	Local all:=New Outer[2],o:Outer
	all[1].Find()[0]=3
	o.Find()[0]=4
	Local p:=Escape()
	Escape()[0]=9
	Print all[1].inner.b+" "+o.inner.b+" "+p[0]+" "+New Inner().Second()[0]
End
