package capacity

// Tracks is parallel tracks that share their work: a park, or shunting leads.
type Tracks struct {
	Name  string
	Kind  Kind
	Norm  Norm
	Count int
	// Trains is the traffic. If it is 0, each piece of variable work is one train.
	Trains      float64
	Work        []Work
	ConstantMin float64
	// Failure is ρ, and Usable is α.
	Failure, Usable float64
}

// Rate returns the tracks as an element. The paper gives only its results for these, so this is the customary form:
//
//	K = Σ(count·time)·(1 + ρ)·(1 + u)/(α·1440·tracks − T_const)
func (t Tracks) Rate() (Element, error) {
	variable, constant := total(t.Work)
	e := Element{
		Name: t.Name, Kind: t.Kind, PermissibleLoad: t.Norm.PermissibleLoad(), Unevenness: t.Norm.Unevenness,
		Trains: t.Trains, VariableMin: variable * (1 + t.Failure), ConstantMin: constant + t.ConstantMin,
	}
	for _, w := range t.Work {
		if t.Trains == 0 && !w.Constant {
			e.Trains += w.Count
		}
	}
	err := e.rate(1+t.Norm.Unevenness, t.Usable*dayMin*float64(t.Count))
	return e, err
}
