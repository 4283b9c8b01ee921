Class Thing
End
Function Dropped:WeakRef()
	Return New WeakRef( New Thing )
End
Function Main()
	Local kept:=New Thing,strong:=New WeakRef( kept ),weak:=Dropped()
	GCCollect()
	Print (strong.Target=kept)+" "+(weak.Target=Null)+" "+(New WeakRef( Null ).Target=Null)
End
