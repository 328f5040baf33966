package kubernetes

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/manifest"
)

// scale sets each instance's components, and its cool-down and scaling step if an autoscaler targets it.
func (im *importer) scale() {
	for _, w := range im.workloads {
		w.instance.Components = 1
		switch replicas := w.Spec.Replicas; {
		case w.Kind == "DaemonSet":
			w.instance.Components = len(w.instance.Nodes)
			if im.cluster.assumed || slices.Contains(w.instance.Assumed, "nodes") {
				w.instance.Assumed = append(w.instance.Assumed, "components")
			}
		case replicas == nil:
		case *replicas < 0:
			im.mistake(&w.Object, "replicas is negative")
		case *replicas == 0:
			im.notice(&w.Object, "it is scaled to zero; one component is assumed")
			w.instance.Assumed = append(w.instance.Assumed, "components")
		default:
			w.instance.Components = int(*replicas)
		}
	}
	for _, autoscaler := range im.Autoscalers {
		if w := im.targetOf(autoscaler); w != nil {
			if err := autoscale(w, autoscaler); err != nil {
				im.mistake(&autoscaler.Object, "%v", err)
			}
		}
	}
}

func (im *importer) targetOf(autoscaler *manifest.Autoscaler) *workload {
	target := autoscaler.Spec.Target
	var names []string
	for _, w := range im.byNamespace[autoscaler.Namespace] {
		switch {
		case w.Kind != target.Kind || w.Kind == "DaemonSet":
		case w.Name != target.Name:
			names = append(names, w.Name)
		case w.instance.ScalingStep != nil:
			im.notice(&autoscaler.Object, "left out, since another autoscaler targets %s", w)
			return nil
		default:
			return w
		}
	}
	im.notice(&autoscaler.Object, "its target, %s %s, is not deployed%s", target.Kind, target.Name, didYouMean(target.Name, names))
	return nil
}

// autoscale looks at scaling up only, since that is what takes the nodes that a test counts on.
func autoscale(w *workload, autoscaler *manifest.Autoscaler) error {
	spec := autoscaler.Spec
	if text, ok := autoscaler.Annotations["autoscaling.alpha.kubernetes.io/behavior"]; ok {
		if json.Unmarshal([]byte(text), &spec.Behavior) != nil {
			return errors.New("its behavior annotation is no valid JSON")
		}
	}
	least, most := 1, int(spec.MaxReplicas)
	if spec.MinReplicas != nil {
		least = max(1, int(*spec.MinReplicas))
	}
	if most < least {
		return errors.New("maxReplicas is missing or below minReplicas")
	}
	w.instance.Components = min(max(w.instance.Components, least), most)
	pace, err := scaleUpPace(spec.Behavior, w.instance.Components)
	w.instance.CoolDown, w.instance.ScalingStep = pace.seconds, new(min(pace.pods, most-w.instance.Components))
	return err
}

// pace is so many pods more in so many seconds.
type pace struct{ pods, seconds int }

func compareSpeeds(a, b pace) int { return cmp.Compare(a.pods*b.seconds, b.pods*a.seconds) }

// scaleUpPace sums up an autoscaler's policies. A percentage is one of the present replicas.
func scaleUpPace(behavior manifest.Behavior, replicas int) (pace, error) {
	policies := behavior.ScaleUp.Policies
	if len(policies) == 0 {
		policies = []manifest.ScalingPolicy{{Type: "Pods", Value: 4, PeriodSeconds: 15}, {Type: "Percent", Value: 100, PeriodSeconds: 15}}
	}
	var paces []pace
	for _, policy := range policies {
		p := pace{int(policy.Value), int(policy.PeriodSeconds)}
		if p.pods <= 0 || p.seconds <= 0 || policy.Type != "Pods" && policy.Type != "Percent" {
			return pace{}, errors.New("a scaleUp policy needs the type Pods or Percent, and a value and periodSeconds above zero")
		}
		if policy.Type == "Percent" {
			p.pods = divideUp(replicas*p.pods, 100)
		}
		paces = append(paces, p)
	}
	switch behavior.ScaleUp.SelectPolicy {
	case "Disabled":
		return pace{}, nil
	case "Min":
		return slices.MinFunc(paces, compareSpeeds), nil
	case "", "Max":
		fastest := slices.MaxFunc(paces, compareSpeeds)
		for _, p := range paces { // a slower policy may still add more at once
			fastest.pods = max(fastest.pods, divideUp(fastest.seconds, p.seconds)*p.pods)
		}
		return fastest, nil
	}
	return pace{}, errors.New("selectPolicy is none of Max, Min and Disabled")
}

func divideUp(a, b int) int { return (a + b - 1) / b }
