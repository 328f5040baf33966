// Package manifest reads Kubernetes objects from files. It keeps only the fields that an import uses, and nothing
// of a Secret.
package manifest

import "fmt"

// Place is where an object starts.
type Place struct {
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
}

func (p Place) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d", p.File, p.Line)
}

// Notice tells of something that was not imported as it stands.
type Notice struct {
	Place
	Message string `json:"message"`
}

func (n Notice) String() string {
	if n.File == "" {
		return n.Message
	}
	return n.Place.String() + ": " + n.Message
}

// Set is all the objects read, each kind in the order of namespace and name.
type Set struct {
	Workloads   []*Workload
	Services    []*Service
	ConfigMaps  []*ConfigMap
	Autoscalers []*Autoscaler
	Policies    []*NetworkPolicy
	Routes      []*Route
	Namespaces  []*Object
	Nodes       []*Node
	// Irrelevant counts, by kind, the objects that have no bearing on a plan.
	Irrelevant map[string]int
	Notices    []Notice
}

// Object is what all kinds have.
type Object struct {
	APIVersion string `yaml:"apiVersion"`
	Kind       string
	Metadata   `yaml:"metadata"`
	Place      Place `yaml:"-"`
	// Origin is the file's name below the path that was given, which is the same on every machine.
	Origin string `yaml:"-"`
	// NamespaceImplied is true if the object states no namespace and was given the default.
	NamespaceImplied bool `yaml:"-"`
}

type Metadata struct {
	Name        string
	Namespace   string
	Labels      map[string]string
	Annotations map[string]string
	Owners      []struct{ Kind string } `yaml:"ownerReferences"`
}

// ID tells an object from all others.
func (o *Object) ID() string { return o.Namespace + "/" + o.Name + " " + o.Kind }

// String names the object in a message.
func (o *Object) String() string {
	if o.NamespaceImplied || o.Namespace == "" {
		return o.Kind + " " + o.Name
	}
	return o.Kind + " " + o.Namespace + "/" + o.Name
}

func (o *Object) object() *Object { return o }

// Workload is a Deployment, a StatefulSet or a DaemonSet, or one of their elders.
type Workload struct {
	Object `yaml:"-"`
	Spec   struct {
		Replicas *int32
		Template struct {
			Metadata Metadata
			Spec     Pod
		}
	}
}

type Pod struct {
	Containers     []Container
	InitContainers []Container `yaml:"initContainers"`
	Volumes        []Volume
	Hostname       string
	HostNetwork    bool              `yaml:"hostNetwork"`
	NodeName       string            `yaml:"nodeName"`
	NodeSelector   map[string]string `yaml:"nodeSelector"`
	Tolerations    []Toleration
	Affinity       struct {
		Node struct {
			Required struct {
				Terms []NodeTerm `yaml:"nodeSelectorTerms"`
			} `yaml:"requiredDuringSchedulingIgnoredDuringExecution"`
		} `yaml:"nodeAffinity"`
		Pod struct {
			Required []struct{} `yaml:"requiredDuringSchedulingIgnoredDuringExecution"`
		} `yaml:"podAffinity"`
	}
}

type Container struct {
	Name    string
	Image   string
	Command []string
	Args    []string
	Env     []Variable
	EnvFrom []struct {
		Prefix    string
		ConfigMap *ConfigMapRef `yaml:"configMapRef"`
		Secret    *struct{}     `yaml:"secretRef"`
	} `yaml:"envFrom"`
	Mounts []struct {
		Name    string
		SubPath string `yaml:"subPath"`
	} `yaml:"volumeMounts"`
}

type Variable struct {
	Name  string
	Value string
	From  struct {
		ConfigMap *ConfigMapRef `yaml:"configMapKeyRef"`
		Secret    *struct{}     `yaml:"secretKeyRef"`
		Field     struct {
			Path string `yaml:"fieldPath"`
		} `yaml:"fieldRef"`
	} `yaml:"valueFrom"`
}

// ConfigMapRef names a ConfigMap, and maybe one Key or some Items of it.
type ConfigMapRef struct {
	Name     string
	Key      string
	Items    []struct{ Key, Path string }
	Optional bool
}

type Volume struct {
	Name      string
	ConfigMap *ConfigMapRef `yaml:"configMap"`
	Projected struct {
		Sources []struct {
			ConfigMap *ConfigMapRef `yaml:"configMap"`
		}
	}
}

type Service struct {
	Object `yaml:"-"`
	Spec   struct {
		Type         string
		Selector     map[string]string
		ClusterIP    string `yaml:"clusterIP"`
		ExternalName string `yaml:"externalName"`
	}
}

type ConfigMap struct {
	Object `yaml:"-"`
	Data   map[string]string
}

type Autoscaler struct {
	Object `yaml:"-"`
	Spec   struct {
		Target      struct{ Kind, Name string } `yaml:"scaleTargetRef"`
		MinReplicas *int32                      `yaml:"minReplicas"`
		MaxReplicas int32                       `yaml:"maxReplicas"`
		Behavior    Behavior
	}
}

// Behavior is also read from JSON, where autoscaling/v1 keeps it in an annotation.
type Behavior struct {
	ScaleUp struct {
		SelectPolicy string `yaml:"selectPolicy"`
		Policies     []ScalingPolicy
	} `yaml:"scaleUp"`
}

type ScalingPolicy struct {
	Type          string
	Value         int32
	PeriodSeconds int32 `yaml:"periodSeconds"`
}

type NetworkPolicy struct {
	Object `yaml:"-"`
	Spec   struct {
		Pods    Selector `yaml:"podSelector"`
		Types   []string `yaml:"policyTypes"`
		Ingress []struct{ From []Peer }
		Egress  []struct{ To []Peer }
	}
}

// Peer has neither selector if it is a block of addresses.
type Peer struct {
	Pods       *Selector `yaml:"podSelector"`
	Namespaces *Selector `yaml:"namespaceSelector"`
}

// Route is an Ingress or a route of the Gateway API.
type Route struct {
	Object `yaml:"-"`
	Spec   struct {
		Default Backend `yaml:"defaultBackend"`
		Rules   []struct {
			HTTP     struct{ Paths []struct{ Backend Backend } }
			Backends []struct{ Kind, Name, Namespace string } `yaml:"backendRefs"`
		}
	}
}

type Backend struct {
	Service struct{ Name string }
	// ServiceName is the spelling before networking.k8s.io/v1.
	ServiceName string `yaml:"serviceName"`
}

type Node struct {
	Object `yaml:"-"`
	Spec   struct {
		Unschedulable bool
		Taints        []Taint
	}
}
